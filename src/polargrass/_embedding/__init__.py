"""The Plücker embedding, and encoding with it."""
