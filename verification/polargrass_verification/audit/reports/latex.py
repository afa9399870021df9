"""Blocks as a LaTeX article that needs only the standard packages."""

from __future__ import annotations

from collections.abc import Iterable

from polargrass_verification.audit.reports.notation import convert, standard_latex
from polargrass_verification.audit.reports.outline import Block, Heading, Listing, Paragraph, Table

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,longtable,array}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6ex}
\setcounter{secnumdepth}{0}
\setlength{\lineskip}{3pt}
\raggedright
\begin{document}"""
_ESCAPES = str.maketrans(
    {
        **{mark: f"\\{mark}" for mark in "#%&_{}"},
        **{mark: f"${mark}$" for mark in "<>|"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "[": "{[}",
        "-": "-{}",
    }
)
# A longer column is set as a paragraph, so that it wraps.
_LONGEST_UNWRAPPED = 24


def _formula(formula: str) -> str:
    return rf"$\displaystyle {standard_latex(formula)}$"


def _text(text: str) -> str:
    return convert(text, lambda words: words.translate(_ESCAPES), _formula)


def _table(table: Table) -> str:
    wrapped = [
        max(map(len, column)) > _LONGEST_UNWRAPPED for column in zip(*table.rows, strict=True)
    ]
    paragraph = rf">{{\raggedright\arraybackslash}}p{{{0.68 / max(sum(wrapped), 1):.2f}\linewidth}}"
    head, *body = (" & ".join(map(_text, row)) + r" \\" for row in (table.headers, *table.rows))
    columns = "".join(paragraph if long else "l" for long in wrapped)
    lines = rf"\begin{{longtable}}[l]{{{columns}}}", head, r"\hline\endhead", *body
    return "\n".join((*lines, r"\end{longtable}"))


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        if block.level == 1:
            return rf"{{\LARGE\bfseries {_text(block.text)}\par}}\bigskip"
        verdict = f": {block.verdict}" if block.verdict else ""
        return rf"\{'sub' * (block.level - 2)}section{{{_text(block.text)}{verdict}}}"
    if isinstance(block, Paragraph):
        return rf"\textbf{{{block.label}.}} " * bool(block.label) + _text(block.text)
    if isinstance(block, Listing):
        code = f"\\begin{{verbatim}}\n{block.code}\\end{{verbatim}}"
        return f"\\textbf{{{block.label}.}}\n{{\\footnotesize\n{code}\n}}"
    return _table(block)


def latex(blocks: Iterable[Block]) -> str:
    return "\n\n".join((_PREAMBLE, *map(_block, blocks), "\\end{document}\n"))
