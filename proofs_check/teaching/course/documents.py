"""The plan of the ten lectures, and the three documents that follow it."""

from collections.abc import Iterator, Sequence

from proofs_check.claims.scheme import Scheme
from proofs_check.markup.blocks import Block, Grid, Heading, Link, Paragraph, Span, Spans
from proofs_check.markup.reader import read, read_line
from proofs_check.teaching import layout
from proofs_check.teaching.catalogue import NOTATION
from proofs_check.teaching.content import Basis, Content
from proofs_check.teaching.errata import errata

# Each lesson comes after all that it rests on, so this is not quite the paper's order.
LECTURES = {
    "The curve": ("curve", "self-intersections"),
    "Nodes and indices": ("lattice", "node-counts", "index-bijection"),
    "Polynomials along the curve": ("curve-integral", "isometry", "isomorphism"),
    "Quadrature": ("quadrature",),
    "Interpolation": ("interpolation", "alternative-space"),
    "Computing the interpolant": ("coefficients", "float-agreement"),
    "Other families, and common factors": ("families", "aliasing"),
    "Sums against integrals": ("forward-estimate",),
    "Convergence in the mean": ("inverse-estimate", "mean-convergence"),
    "Uniform convergence": ("lebesgue-bounds", "error-bound"),
}
_LECTURES_IN_A_WEEK = 5
_TITLE = "Interpolation on Lissajous curves"

_Lecture = tuple[int, str, list[tuple[int, Content]]]


def booklet(scheme: Scheme, lessons: Sequence[Content]) -> list[Block]:
    """The notation, every lesson with its exercises but not their solutions, and the errata."""
    blocks: list[Block] = [
        *_front(_TITLE, "Ten lectures", lessons),
        *layout.prose("![](curve)", scheme.n, scheme.p),
        _timetable(lessons),
        *read("Begin with the [notation](notation). The [errata](errata) stand at the end."),
        *read(
            "Each step of a proof, and each example, carries a mark that says what it stands on:"
        ),
        Paragraph([span for basis in Basis for span in (layout.mark(basis), " ")]),
        *layout.notation(scheme, level=2),
    ]
    for day, title, numbered in _lectures(lessons):
        blocks.append(Heading(2, [f"Lecture {day}. {title}"], f"lecture-{day}"))
        for number, lesson in numbered:
            blocks += layout.lesson(lesson, 3, number)
    return [
        *blocks,
        Heading(2, ["Errata of the paper"], layout.ERRATA),
        *layout.errata(errata(), 4),
    ]


def sheets(lessons: Sequence[Content], solutions: bool) -> list[Block]:
    """A sheet for each lecture. Each exercise stands under the statement that it concerns."""
    kind = "Solutions" if solutions else "Problem sheets"
    blocks = _front(f"{_TITLE}: {kind.lower()}", "One sheet for each lecture", lessons)
    blocks += read(f"The symbols are those of the booklet's {NOTATION} page.")
    for day, title, numbered in _lectures(lessons):
        blocks.append(
            Heading(2, [f"{'Solutions to sheet' if solutions else 'Sheet'} {day}. {title}"])
        )
        n, p = lessons[0].n, lessons[0].p
        blocks += read(
            f"Where an exercise asks for numbers and names no others, $n = {n}$, $p = {p}$ and "
            f"$m = n + p = {n + p}$. Steps are those of the lesson's proof in the booklet."
        )
        for number, lesson in numbered:
            blocks += [layout.title(lesson, 3, number), layout.statement(lesson)]
            blocks += layout.exercises(lesson, 5, number, solutions)
    return blocks


def _front(title: str, subtitle: str, lessons: Sequence[Content]) -> list[Block]:
    n, p = lessons[0].n, lessons[0].p
    made = f"{subtitle}, worked for $n = {n}$ and $p = {p}$ by `lissa course {n} {p}`."
    return [Heading(1, [title]), *read(made)]


def _lectures(lessons: Sequence[Content]) -> Iterator[_Lecture]:
    """Each lecture's day and title, and its lessons with their numbers."""
    by_id = {lesson.finding.id: lesson for lesson in lessons}
    order = [name for names in LECTURES.values() for name in names]
    for day, (title, names) in enumerate(LECTURES.items(), 1):
        yield day, title, [(order.index(name) + 1, by_id[name]) for name in names]


def _timetable(lessons: Sequence[Content]) -> Grid:
    rows: list[list[Spans]] = []
    for day, title, numbered in _lectures(lessons):
        links: list[Span] = []
        for number, lesson in numbered:
            links += [Link([f"{number}.\xa0", *read_line(lesson.title)], lesson.finding.id), "; "]
        week = str(1 + (day - 1) // _LECTURES_IN_A_WEEK)
        rows.append([[week], [Link([f"{day}. {title}"], f"lecture-{day}")], links[:-1]])
    return Grid([["week"], ["lecture"], ["lessons"]], rows)
