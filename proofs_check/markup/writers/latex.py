"""A document in ASCII LaTeX, for pdflatex. Its macros are in templates/preamble.tex."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import resources

from proofs_check.markup import blocks as b
from proofs_check.markup.drawing import to_tikz
from proofs_check.markup.latex_text import escape, mathematics

# Widths of tables are estimated in characters of their plain text. These three are only tuned.
_LINE = 84
_WORDY = 24  # a column with a longer cell may wrap
_GAP = 3
_UNBROKEN_ROWS = 9


def document(blocks: b.Blocks, *, book: bool = False, pictures: str | None = None) -> str:
    r"""A whole document, ready to compile.

    A `book` lists its sections before the first of them, and starts each on a new page. With the
    name of a directory of `pictures`, each is \input from there and not written out.
    """
    writer = _Writer(b.anchors(blocks), book, pictures)
    parts = [writer.blocks(blocks)]
    if book:
        first = next(k for k, x in enumerate(blocks) if isinstance(x, b.Heading) and x.level == 2)
        contents = r"{\setlength{\parskip}{0pt}\tableofcontents}"
        parts = [writer.blocks(blocks[:first]), contents, writer.blocks(blocks[first:])]
    preamble = resources.files("proofs_check.markup").joinpath("templates/preamble.tex")
    return "\n\n".join(
        [preamble.read_text("ascii") + "\n" + r"\begin{document}", *parts, "\\end{document}\n"]
    )


@dataclass(frozen=True)
class _Writer:
    anchors: frozenset[str]
    book: bool
    pictures: str | None

    def blocks(self, blocks: b.Blocks) -> str:
        text = ""
        for before, block in zip([None, *blocks], blocks, strict=False):
            # A blank line beside a display would end the paragraph that it belongs to.
            joined = isinstance(before, b.Display | b.Paragraph) and isinstance(block, b.Display)
            joined |= isinstance(before, b.Display) and isinstance(block, b.Paragraph)
            text += ("\n" if joined else "\n\n") + self._block(block)
        return text.lstrip("\n")

    def _block(self, block: b.Block) -> str:
        match block:
            case b.Paragraph():
                return self._spans(block.spans)
            case b.Heading():
                return self._heading(block)
            case b.Display():
                command = r"\wholeformula" if r"\begin" in block.latex else r"\formula"
                tag = f"[{escape(block.tag)}]" if block.tag else ""
                latex = re.sub(r"\\qquad\b", r"\\penalty-300\g<0>", mathematics(block.latex))
                return f"{command}{tag}{{{latex}}}"
            case b.Code():
                lines = (escape(line).replace(" ", "~") + "~" for line in block.text.split("\n"))
                return _within("quote", r"\ttfamily\small " + "\\\\\n".join(lines))
            case b.Items():
                items = (
                    r"\item" + ("" if block.start is None else f"[{k}.]") + f" {self.blocks(item)}"
                    for k, item in enumerate(block.items, block.start or 0)
                )
                return _within("itemize", "\\setlength{\\itemsep}{0pt}\n" + "\n".join(items))
            case b.Grid():
                return self._grid(block)
            case b.Figure():
                drawn = to_tikz(block.drawing)
                if self.pictures:
                    drawn = rf"\input{{{self.pictures}/{block.name}.tex}}\unskip"
                return f"\\illustration{{{drawn}}}{{{self._spans(block.caption)}}}"
            case b.Box():
                title = f"\\boxtitle{{{self._spans(block.title)}}}\n" if block.title else ""
                return _within(block.kind, title + self.blocks(block.blocks))

    def _heading(self, heading: b.Heading) -> str:
        text = self._spans(heading.spans)
        if heading.level == 1:
            return rf"{{\raggedright\LARGE\bfseries\boldmath {text}\par}}\medskip"
        sizes = ["section", "subsection", "subsubsection"] if self.book else ["subsection"]
        label = rf"\label{{{heading.anchor}}}" if heading.anchor else ""
        if heading.level - 2 >= len(sizes):
            return rf"\minor{{{text}}}{label}"
        start = r"\clearpage" if self.book and heading.level == 2 else r"\room{7\baselineskip}"
        return rf"{start}\{sizes[heading.level - 2]}[{{{text}}}]{{\raggedright {text}}}{label}"

    def _grid(self, grid: b.Grid) -> str:
        header, *rows = (
            " & ".join(map(self._spans, row)) + r" \\" for row in (grid.header, *grid.rows)
        )
        widths = [
            max(len(b.plain(cell)) for cell in column) + _GAP
            for column in zip(grid.header, *grid.rows, strict=True)
        ]
        head, columns = [r"\toprule", header, r"\midrule"], _columns(widths)
        if columns and (len(rows) > _UNBROKEN_ROWS or sum(widths) > _LINE):
            body = "\n".join([*head, r"\endhead", *rows, r"\bottomrule"])
            table = r"\room{6\baselineskip}" + _within("longtable", body, columns)
        else:
            body = "\n".join([*head, *rows, r"\bottomrule"])
            table = rf"\centering\fit{{{_within('tabular', body, 'l' * len(widths))}}}\par"
        if grid.omitted:
            table += f"\n\\nobreak\\centering {escape(b.omitted_note(grid.omitted))}\\par"
        return rf"{{\small\renewcommand{{\arraystretch}}{{1.25}}{table}}}"

    def _spans(self, spans: b.Spans) -> str:
        return "".join(map(self._span, spans))

    def _span(self, span: b.Span) -> str:
        match span:
            case str():
                return escape(span)
            case b.Math():
                return f"${mathematics(span.latex)}$"
            case b.Emphasis():
                return (r"\textbf{%s}" if span.strong else r"\emph{%s}") % self._spans(span.spans)
            case b.Verbatim():
                return r"\texttt{" + escape(span.text).replace("--", "-{}-") + "}"
            case b.Link():
                text = self._spans(span.spans)
                known = span.anchor in self.anchors
                return rf"\hyperref[{span.anchor}]{{{text}}}" if known else text
            case b.Mark():
                return rf"\badge{{{escape(span.text)}}}"


def _columns(widths: Sequence[int]) -> str | None:
    """Columns that fit the line, the wordy ones wrapping if need be. None if there are none."""
    if sum(widths) <= _LINE:
        return "l" * len(widths)
    wordy = [width for width in widths if width > _WORDY]
    left = _LINE - sum(width for width in widths if width <= _WORDY)
    if not wordy or left < 16 * len(wordy):
        return None
    # By the square root, so that one very long cell does not starve the other columns.
    unit = left / _LINE / sum(width**0.5 for width in wordy)
    wrapped = r">{\raggedright\arraybackslash}p{\dimexpr%.2f\linewidth-2\tabcolsep}"
    return "".join(wrapped % (unit * width**0.5) if width > _WORDY else "l" for width in widths)


def _within(environment: str, body: str, argument: str = "") -> str:
    braced = f"{{{argument}}}" if argument else ""
    return f"\\begin{{{environment}}}{braced}\n{body}\n\\end{{{environment}}}"
