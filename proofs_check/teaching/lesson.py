"""Turn a check and its text file into a lesson."""

import importlib
import importlib.util

from lissa_exact import InputError
from proofs_check.claims.claim import Claim
from proofs_check.claims.registry import CLAIMS, chosen_claims
from proofs_check.claims.run import Progress, announced, finding_of
from proofs_check.claims.scheme import Scheme, checked_scheme
from proofs_check.markup.html import render
from proofs_check.markup.writers import html, latex, markdown, terminal
from proofs_check.teaching import layout
from proofs_check.teaching.catalogue import lessons_named
from proofs_check.teaching.content import Content, Exercise
from proofs_check.teaching.outline import outline
from proofs_check.teaching.template import filled, text_file


class Lesson(Content):
    """The result of `explain`. `str` gives it as plain text."""

    def to_markdown(self) -> str:
        """The lesson in Markdown, with mathematics between dollars and its pictures embedded."""
        return markdown.document(layout.lesson(self))

    def to_latex(self) -> str:
        """The lesson as a whole LaTeX document, with its pictures in TikZ."""
        return latex.document(layout.lesson(self))

    def __repr__(self) -> str:
        return terminal.document(layout.lesson(self))

    def _repr_html_(self) -> str:
        return render("notebook.html", lesson=html.fragment(layout.lesson(self, level=3)))


def explain(claim: str, n: int, p: int) -> Lesson:
    """The lesson for one claim, worked with this n and p. Raises as `verify` does.

    `claim` is an id, or a result of the paper such as "Theorem 5". Of two lessons on one result,
    that gives the first.

    >>> lesson = explain("node-counts", 3, 2)
    >>> lesson.finding.verdict, lesson.to_markdown().startswith("# ")
    ('proved', True)
    >>> explain("theorem5", 3, 2).finding.id
    'quadrature'
    """
    return _lesson(lessons_named(claim)[0], checked_scheme(n, p))


def explain_all(scheme: Scheme, progress: Progress | None = None) -> list[Lesson]:
    """Every lesson, in the paper's order."""
    claims = [claim for claim in chosen_claims(None) if _has_lesson(claim)]
    return [_lesson(claim, scheme) for claim in announced(claims, progress)]


def _has_lesson(claim: Claim) -> bool:
    path = text_file(claim.id)
    return path.exists() or path.with_suffix(".py").exists()


def _lesson(claim: Claim, scheme: Scheme) -> Lesson:
    outcome, path = claim.check(scheme), text_file(claim.id)
    if not path.exists():
        module = importlib.import_module(f"proofs_check.teaching.lessons.{path.stem}")
        old = module.teach(scheme, outcome.facts)
        rests_on = tuple((name, CLAIMS[name].title) for name in module.RESTS_ON)
        return Lesson(
            *(scheme.n, scheme.p, finding_of(claim, outcome), claim.title, old.statement, old.idea),
            *(rests_on, ("",) * len(rests_on), "", old.steps, old.what_breaks, ""),
            (Exercise("", old.exercise, old.answer),),
        )
    text = filled(path, scheme, outcome.facts)
    try:
        lesson = Lesson(**outline(text, scheme.n, scheme.p, finding_of(claim, outcome)))
        layout.lesson(lesson)  # a bad link, picture or dollar is reported here, with its file
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return lesson
