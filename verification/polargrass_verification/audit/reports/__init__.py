"""An audit as text, JSON, Markdown, LaTeX or HTML. All but JSON are drawn from one outline."""
