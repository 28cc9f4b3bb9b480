"""Turn a check into a lesson."""

import importlib

from proofs_check.claims.claim import Claim
from proofs_check.claims.findings import MEANINGS
from proofs_check.claims.registry import CLAIMS, chosen_claims, find_claim
from proofs_check.claims.run import Progress, announced, finding_of
from proofs_check.claims.scheme import Scheme, checked_scheme
from proofs_check.teaching.content import Content


class Lesson(Content):
    """The result of `explain`. `str` gives it as plain text."""

    def to_markdown(self) -> str:
        """The lesson in Markdown, with mathematics between dollars."""
        from proofs_check.teaching.render.markdown import lesson_markdown

        return lesson_markdown(self)

    def to_latex(self) -> str:
        """The lesson as a whole LaTeX document."""
        from proofs_check.teaching.render.latex import lesson_document

        return lesson_document(self)

    def __repr__(self) -> str:
        from proofs_check.teaching.render.terminal import lesson_text

        return lesson_text(self)

    def _repr_html_(self) -> str:
        from proofs_check.markup.html import render

        return render("notebook.html", lesson=self, meanings=MEANINGS)


def explain(claim: str, n: int, p: int) -> Lesson:
    """The lesson for one claim, worked with this n and p. Raises as `verify` does.

    >>> lesson = explain("node-counts", 3, 2)
    >>> lesson.finding.verdict, lesson.to_markdown().startswith("# ")
    ('proved', True)
    """
    return _lesson(find_claim(claim), checked_scheme(n, p))


def explain_all(scheme: Scheme, progress: Progress | None = None) -> list[Lesson]:
    """Every lesson, in the paper's order."""
    return [_lesson(claim, scheme) for claim in announced(chosen_claims(None), progress)]


def _lesson(claim: Claim, scheme: Scheme) -> Lesson:
    outcome = claim.check(scheme)
    module = importlib.import_module(f"proofs_check.teaching.lessons.{claim.id.replace('-', '_')}")
    teaching = module.teach(scheme, outcome.facts)
    rests_on = tuple((name, CLAIMS[name].title) for name in module.RESTS_ON)
    return Lesson(
        scheme.n, scheme.p, finding_of(claim, outcome), rests_on=rests_on, **vars(teaching)
    )
