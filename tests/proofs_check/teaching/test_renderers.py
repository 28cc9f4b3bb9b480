import html
import io
import re
import subprocess
from dataclasses import replace

import pytest
from rich.cells import cell_len
from rich.console import Console

from proofs_check.claims.findings import MEANINGS, Finding, Part, Report, Verdict
from proofs_check.teaching.content import Basis
from proofs_check.teaching.render.verdicts import print_report

CASES = [(1, 1), (3, 2), (20, 1)]


def printed(report, width):
    stream = io.StringIO()
    print_report(report, Console(file=stream, width=width))
    return stream.getvalue()


def compile_latex(pdflatex, source, directory):
    (directory / "lesson.tex").write_text(source, encoding="ascii")
    command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "lesson.tex"]
    run = subprocess.run(
        command, cwd=directory, input="", capture_output=True, errors="replace", timeout=120
    )
    assert run.returncode == 0, run.stdout[-2000:]
    assert (directory / "lesson.pdf").read_bytes().startswith(b"%PDF")
    return (directory / "lesson.log").read_text(errors="replace")


@pytest.mark.parametrize("width", [80, 120])
def test_verdict_table_shows_parts_witness_and_tally(awkward_lesson, width):
    plain = Finding("curve", "Proposition 1", "", (Part("a", Verdict.PROVED, "16 samples"),))
    text = printed(Report(3, 2, "drop-node", (plain, awkward_lesson.finding)), width)
    assert max(map(cell_len, text.splitlines())) <= width
    assert re.search(r"curve .*proved +16 samples", text)
    for expected in (
        "Proposition 1",
        "drop-node",
        "proved: <b>bold</b> & [red]100%[/red]",
        "refuted: the sum is 1/3",
        "witness: T₂ <i>fails</i>",
        "2 claims: 1 proved, 1 refuted",
        MEANINGS[Verdict.REFUTED],
    ):
        assert expected in text
    assert MEANINGS[Verdict.SUPPORTED] not in text


def test_every_format_shows_marks_excerpts_and_the_witness(awkward_lesson):
    lesson = awkward_lesson
    for text in (
        " ".join(str(lesson).split()),
        lesson.to_markdown(),
        lesson.to_latex(),
        lesson._repr_html_(),
    ):
        assert all(basis.value in text for basis in Basis)
        assert "and 1,200 more rows" in text
        assert "fails" in text
        assert "42" in text


def test_the_terminal_keeps_a_short_formula_on_one_line(awkward_lesson):
    for padding in range(60, 86):
        lesson = replace(awkward_lesson, idea="x" * padding + " at (1, −1/2), $n + p = 5$ holds.")
        assert "(1, −1/2)" in str(lesson)
        assert "n + p = 5" in str(lesson)


def test_the_terminal_breaks_a_long_formula_between_its_terms(awkward_lesson):
    terms = " + ".join(map(str, range(1000, 1050)))
    text = str(replace(awkward_lesson, idea=f"${terms}$"))
    assert max(map(cell_len, text.splitlines())) <= 88
    assert terms in " ".join(text.split())


def test_html_escapes_all_text(awkward_lesson):
    report = Report(3, 2, None, (awkward_lesson.finding,))
    for shown in (awkward_lesson, awkward_lesson.finding, report):
        markup = shown._repr_html_()
        assert not re.search("<[biu]>", markup)
        assert html.escape("<b>bold</b> &") in markup


def test_markdown_keeps_table_cells_apart(awkward_lesson):
    text = awkward_lesson.to_markdown()
    assert r"\<b\>bold\</b\>" in text
    rows = [line for line in text.splitlines() if line.startswith("> |")]
    assert {len(re.findall(r"(?<!\\)\|", row)) for row in rows} == {3}


def test_awkward_text_compiles(awkward_lesson, tool, tmp_path):
    source = awkward_lesson.to_latex()
    assert r"100\%" in source
    assert r"\textbackslash{}relax" in source
    assert "Missing character" not in compile_latex(tool("pdflatex"), source, tmp_path)


@pytest.mark.parametrize(("n", "p"), CASES)
def test_all_lessons_as_text_markdown_and_html(lessons, n, p):
    assert len(lessons(n, p)) >= 19
    for lesson in lessons(n, p):
        text, markdown, markup = str(lesson), lesson.to_markdown(), lesson._repr_html_()
        assert not re.search(r"[\\$]", text), text
        assert not re.search(r"[\\$]", markup), lesson.finding.id
        assert markdown.count("$") % 2 == 0
        assert markup.count("<h5>Step ") == len(lesson.steps)
        for step in lesson.steps:
            assert f"[{step.basis}]" in " ".join(text.split())
            assert f"*({step.basis})*" in markdown


@pytest.mark.parametrize(("n", "p"), CASES)
def test_all_lessons_compile_within_the_margins(lessons, tool, tmp_path, n, p):
    documents = [lesson.to_latex().partition(r"\begin{document}") for lesson in lessons(n, p)]
    bodies = (body.replace(r"\end{document}", r"\clearpage") for _, _, body in documents)
    source = "".join([*documents[0][:2], *bodies, r"\end{document}"])
    assert "U+" not in source
    log = compile_latex(tool("pdflatex"), source, tmp_path)
    assert "Missing character" not in log
    assert max(map(float, re.findall(r"Overfull \\hbox \(([\d.]+)pt", log)), default=0) < 20


@pytest.mark.parametrize(
    ("options", "start"), [((), "Statement"), (("--format", "markdown"), "## Statement")]
)
def test_explain_prints(lissa, options, start):
    run = lissa("explain", "curve", 3, 2, *options)
    assert (run.code, run.err) == (0, "")
    assert f"\n{start}\n" in run.out


@pytest.mark.parametrize(
    ("name", "options", "start"),
    [("a.tex", (), "\\documentclass"), ("a.md", (), "# "), ("a.md", ("--format", "latex"), "\\")],
)
def test_explain_writes(lissa, tmp_path, name, options, start):
    run = lissa("explain", "curve", 3, 2, "-o", tmp_path / name, *options)
    assert (run.code, run.out) == (0, "")
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


@pytest.mark.parametrize(
    "arguments", [("nothing", 3, 2), ("curve", 4, 2), ("curve", 3, 2, "--format", "rtf")]
)
def test_explain_refuses_and_leaves_no_file(lissa, tmp_path, arguments):
    run = lissa("explain", *arguments, "-o", tmp_path / "a.txt")
    assert (run.code, run.out) == (2, "")
    assert run.err
    assert not list(tmp_path.iterdir())
