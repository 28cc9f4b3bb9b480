import os
import re
import shutil
import subprocess
from functools import cache

import pytest

from proofs_check.claims.findings import Finding, Part, Verdict
from proofs_check.claims.scheme import checked_scheme
from proofs_check.teaching.content import Basis, Example, Exercise, Step, Table
from proofs_check.teaching.lesson import Lesson, explain_all


@pytest.fixture(scope="session")
def tool():
    """Find a program. Without it the test is skipped, or fails if LISSA_REQUIRE_TOOLS is set."""

    def find(*names):
        for path in filter(None, map(shutil.which, names)):
            return path
        if os.environ.get("LISSA_REQUIRE_TOOLS"):
            pytest.fail(f"{names[0]} is not on PATH, and LISSA_REQUIRE_TOOLS is set")
        pytest.skip(f"{names[0]} is not on PATH, so the tests that need it do not run")

    return find


@pytest.fixture
def compile_latex(tool):
    """Compile a file once. It must lose no character and keep within the margins."""

    def compile_(path):
        assert path.read_text(encoding="utf-8").isascii()
        command = [tool("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", path.name]
        run = subprocess.run(
            command, cwd=path.parent, input="", capture_output=True, errors="replace", timeout=300
        )
        assert run.returncode == 0, run.stdout[-2000:]
        assert path.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
        log = path.with_suffix(".log").read_text(errors="replace")
        assert "Missing character" not in log
        assert max(map(float, re.findall(r"Overfull .[hv]box \(([\d.]+)pt", log)), default=0) < 20
        return log

    return compile_


@pytest.fixture(scope="session")
def lessons():
    """All lessons for (n, p), computed once."""
    return cache(lambda n, p: explain_all(checked_scheme(n, p)))


@pytest.fixture
def awkward_lesson():
    """A lesson with every mark, and with text that means something in each output format."""
    text = "<b>bold</b> & [red]100%[/red] #1 a_b ^ ~ {x} \\relax *star* | Λ ≤ −2 × ‖x₁‖² é ☃"
    parts = (Part("a", Verdict.PROVED, text), Part("b", Verdict.REFUTED, "the sum is 1/3"))
    finding = Finding("odd", "Lemma 0", text, parts, witness={"explanation": "T₂ <i>fails</i>"})
    table = Table((text[:24], "$|x|$"), (("[1]", r"$\frac{1}{2} < x$"), ("*", "2")), omitted=1200)
    formula = r"\|f\|_\infty \le \text{<u>one</u>} \qquad \sum_{k=0}^{n} \hat T_k"
    examples = (Example(Basis.COMPUTED, text, f"$${formula}$$ {table}"),)
    steps = [Step(basis, text, f"{text} and $a<b$.", examples) for basis in Basis]
    prose = dict.fromkeys(
        ("title", "statement", "idea", "plan", "what_breaks", "how_checked"), text
    )
    needs = {"rests_on": (("curve", text),), "uses": (text,)}
    exercises = (Exercise(text, text, "It is $42$."),)
    return Lesson(3, 2, finding, steps=tuple(steps), exercises=exercises, **needs, **prose)
