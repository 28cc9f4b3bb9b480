"""A lesson as a LaTeX document, in ASCII, for pdflatex and its standard packages."""

import re
import unicodedata

from proofs_check.claims.findings import MEANINGS
from proofs_check.markup import prose
from proofs_check.markup.plain_math import SUBSCRIPTS, SUPERSCRIPTS
from proofs_check.teaching.content import Content, Step, Table

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[a4paper,margin=25mm]{geometry}
\usepackage{amsmath,amssymb,booktabs,graphicx,xcolor}
\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\setlength{\emergencystretch}{4em}
\newcommand{\basis}[1]{{\small\sffamily\color{black!65}[#1]}\\*}
% Unlike a display, this breaks a long formula across lines.
\newcommand{\formula}[1]{\begin{center}\lineskiplimit=4pt\lineskip=4pt$\displaystyle#1$\end{center}}
\newcommand{\fit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
"""

_WORDS = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "ß": r"\ss{}",
    "\xa0": "~",
}
_MACROS = """
    ≤le ≥ge ≠ne ≈approx ≡equiv ∼sim ×times ·cdot ⋅cdot ±pm ∞infty ∈in ∉notin ⊂subset ⊆subseteq
    ∪cup ∩cap ∖setminus ⊥perp →to ↦mapsto ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow ∑sum ∏prod
    ∫int ∂partial √surd ‖Vert ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil …ldots ⋯cdots ⊙odot
    ∘circ ∣mid ℓell ✓checkmark λlambda ΛLambda εvarepsilon φvarphi οmathrm{o} ½tfrac12 ¼tfrac14
    ¾tfrac34 ℕmathbb{N} ℤmathbb{Z} ℚmathbb{Q} ℝmathbb{R} ℒmathcal{L} 𝒜mathcal{A}
"""
_SYMBOLS = {entry[0]: "\\" + entry[1:] for entry in _MACROS.split()} | {
    **{c: "\\" + unicodedata.name(c).split()[-1].lower() for c in "αβγδζηθικμνξπρστυχψω"},
    **{c: "\\" + unicodedata.name(c).split()[-1].title() for c in "ΓΔΘΞΠΣΦΨΩ"},
    "−": "-",
    "′": "{}'",
    "°": r"{}^\circ",
    "<": "<",
    ">": ">",
    "|": "|",
}
_ACCENTS = {"\u0301": "'", "\u0300": "`", "\u0302": "^", "\u0303": "~", "\u0308": '"'}
_SCRIPTS = {
    mark: {small: letter.replace("−", "-") for letter, small in table.items()}
    for mark, table in (("_", SUBSCRIPTS), ("^", SUPERSCRIPTS))
}
_UNIT = re.compile(
    "|".join(f"[{''.join(table)}]+(?:,[{''.join(table)}]+)*" for table in _SCRIPTS.values())
    + f"|.[{''.join(_ACCENTS)}]?",
    re.DOTALL,
)


def lesson_document(lesson: Content) -> str:
    """The whole lesson, ready to compile."""
    finding = lesson.finding
    rests_on = [rf"\texttt{{{escape(name)}}}: {_text(title)}" for name, title in lesson.rests_on]
    parts = [rf"\emph{{{part.verdict}}}: {escape(part.summary)}" for part in finding.parts]
    if finding.witness:
        parts.append("Witness: " + escape(str(finding.witness["explanation"])))
    verdict = rf"\textbf{{{finding.verdict}}}: {MEANINGS[finding.verdict]}."
    sections = {
        "Statement": _text(lesson.statement),
        "The idea": _text(lesson.idea),
        "Rests on": _list("itemize", rests_on) or "No other claim.",
        "Step by step": _list("enumerate", [_step(step) for step in lesson.steps]),
        "Verdict": f"{verdict}\n{_list('itemize', parts)}",
        "What breaks": _text(lesson.what_breaks),
        "Exercise": _text(lesson.exercise),
        "Answer": _text(lesson.answer),
    }
    blocks = [
        _PREAMBLE + r"\begin{document}",
        rf"\section*{{\raggedright {_text(finding.title)}}}",
        f"{escape(finding.source)}, worked for $n = {lesson.n}$, $p = {lesson.p}$.",
        *(rf"\subsection*{{{heading}}}" + f"\n{body}" for heading, body in sections.items()),
        r"\end{document}",
    ]
    return "\n\n".join(blocks) + "\n"


def escape(words: str) -> str:
    r"""Prose as ASCII LaTeX that prints it. A character with no spelling shows its code point.

    >>> print(escape("Λ ≤ 5% of x₁²"))
    \ensuremath{\Lambda} \ensuremath{\le} 5\% of x\ensuremath{{}_{1}}\ensuremath{{}^{2}}
    """
    return _UNIT.sub(lambda match: _spell(match[0]), words)


def _spell(unit: str) -> str:
    for mark, table in _SCRIPTS.items():
        if unit[0] in table:
            script = "".join(table.get(small, small) for small in unit)
            return rf"\ensuremath{{{{}}{mark}{{{script}}}}}"
    if unit in _SYMBOLS:
        return rf"\ensuremath{{{_SYMBOLS[unit]}}}"
    if unit in _WORDS or (unit.isascii() and unit.isprintable()):
        return _WORDS.get(unit, unit)
    if unit.isspace():
        return " "
    base, *accents = list(unicodedata.normalize("NFD", unit))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return rf"\{_ACCENTS[accents[0]]}{{{base}}}"
    return "".join(f"{{[}}U+{ord(character):04X}{{]}}" for character in unit)


def _step(step: Step) -> str:
    blocks = [rf"\basis{{{step.basis}}}", _text(step.text)]
    if step.formula:
        breakable = re.sub(r"\\q?quad\b", r"\\penalty-300\g<0>", _mathematics(step.formula))
        blocks.append(rf"\formula{{{breakable}}}")
    if step.table:
        blocks.append(_table(step.table))
    return "\n".join(blocks)


def _table(table: Table) -> str:
    header, *rows = (" & ".join(map(_text, row)) + r" \\" for row in (table.header, *table.rows))
    lines = [
        r"\begin{center}\renewcommand{\arraystretch}{1.25}",
        rf"\fit{{\begin{{tabular}}{{{'l' * len(table.header)}}}",
        *(r"\toprule", header, r"\midrule", *rows, r"\bottomrule"),
        r"\end{tabular}}",
    ]
    if table.omitted:
        lines.append(rf"\\*[0.3em]{{\small {escape(prose.omitted_note(table.omitted))}}}")
    return "\n".join([*lines, r"\end{center}"])


def _list(environment: str, items: list[str]) -> str:
    body = "".join(f"\\item {item}\n" for item in items)
    return f"\\begin{{{environment}}}\n{body}\\end{{{environment}}}" if items else ""


def _text(text: str) -> str:
    return prose.convert(text, escape, lambda latex: f"${_mathematics(latex)}$")


def _mathematics(latex: str) -> str:
    return re.sub(r"[^\x00-\x7f]+", lambda match: escape(match[0]), latex)
