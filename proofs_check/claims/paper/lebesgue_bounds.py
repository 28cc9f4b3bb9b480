"""Theorem 11: the chain ½‖K^L(1,1;·)‖₁ ≤ Λ ≤ C₁‖K(1,1;·)‖₁ + 1 of its proof."""

import math

from lissa_exact import Enclosure
from lissa_exact.lebesgue.norms import KernelNorms, kernel_norms
from lissa_exact.rationals import decimal_text, outward_texts
from proofs_check import findings
from proofs_check.claims import words
from proofs_check.claims.claim import (
    Claim,
    Facts,
    Outcome,
    Teaching,
    certified,
    not_for_changed_schemes,
    refuted,
    undecided,
)
from proofs_check.claims.paper import forward_estimate
from proofs_check.claims.scheme import Scheme, once_per_scheme
from proofs_check.findings import Verdict
from proofs_check.lesson import Basis, Step


@once_per_scheme
def norms(scheme: Scheme) -> KernelNorms:
    """The chain has much room, so large cases do with wide enclosures."""
    cells = scheme.n * scheme.m + 200 * scheme.n
    return kernel_norms(scheme.n, scheme.p, 16 if cells < 10_000 else 8 if cells < 200_000 else 4)


def at_most(part: str, small: Enclosure, large: Enclosure, statement: str) -> Outcome:
    """Settle small ≤ large, with the numbers that show it."""
    verdict = findings.at_most(small, large)
    if verdict is Verdict.CERTIFIED:
        sides = decimal_text(small.upper, 5, "up"), decimal_text(large.lower, 5, "down")
        return certified(part, "{}, since {} ≤ {}".format(statement, *sides))
    if verdict is Verdict.REFUTED:
        left, right = outward_texts(small.lower, large.upper, 5)
        explanation = f"the left side is at least {left}, and the right side at most {right}"
        return refuted(part, f"{statement} is false", explanation, left=left, right=right)
    return undecided(part, f"{statement}: the enclosures overlap")


def chain(lebesgue: Enclosure, kernels: KernelNorms, forward: Enclosure) -> Outcome:
    """Both inequalities, where `forward` is the constant C₁."""
    below = Enclosure(*(norm / 2 for norm in kernels.full))
    above = Enclosure(*(c * norm + 1 for c, norm in zip(forward, kernels.inner, strict=True)))
    return at_most("lower", below, lebesgue, "½‖Kᴸ‖₁ ≤ Λ") + at_most(
        "upper", lebesgue, above, "Λ ≤ C₁‖K‖₁ + 1"
    )


def check(scheme: Scheme) -> Outcome:
    if scheme.changed:
        return not_for_changed_schemes("Λ")
    lebesgue, kernels = Enclosure(scheme.lebesgue.lower, scheme.lebesgue.upper), norms(scheme)
    narrow = scheme.lebesgue.verdict == "certified"
    growth = {
        name: float(lebesgue.lower) / math.log(size) ** 2 if size > 1 and narrow else None
        for name, size in (("n", scheme.n), ("(n + p)", scheme.m))
    }
    lower, upper = _outward(lebesgue, 8)
    ratios = (f"Λ/ln²{name} ≈ {ratio:.3g}" for name, ratio in growth.items() if ratio is not None)
    return certified(
        "Λ",
        f"Λ ∈ [{lower}, {upper}], "
        + (f"so {' and '.join(ratios)}" if narrow else "which is wide, as the work was capped"),
        lebesgue=_outward(lebesgue, 17),
        kernel_norm=_outward(kernels.inner, 5),
        full_kernel_norm=_outward(kernels.full, 5),
        over_log_squared_n=growth["n"],
        over_log_squared_m=growth["(n + p)"],
    ) + chain(lebesgue, kernels, forward_estimate.constant(1))


def _outward(enclosure: Enclosure, digits: int) -> list[str]:
    return list(outward_texts(*enclosure, digits))


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    constant, kernels, c_one = scheme.lebesgue, norms(scheme), forward_estimate.constant(1)
    lebesgue = Enclosure(constant.lower, constant.upper)
    rows = (
        (r"$\Lambda$", *facts["lebesgue"]),
        (r"$\|K^L\|_1$", *facts["full_kernel_norm"]),
        (r"$\|K\|_1$", *facts["kernel_norm"]),
        ("$C_1$", *_outward(c_one, 5)),
    )
    needed = Enclosure(
        (lebesgue.lower - 1) / kernels.inner.upper, (lebesgue.upper - 1) / kernels.inner.lower
    )
    low, high = _outward(needed, 3)
    turned = at_most("", lebesgue, Enclosure(*(x / 2 for x in kernels.full)), "")
    verdicts = [part.verdict for part in chain(lebesgue, kernels, c_one).parts]
    settled = ("neither", "one", "both")[verdicts.count(Verdict.CERTIFIED)]
    place = {"corner": "at a corner", "edge": "on an edge", "interior": "inside the square"}
    return Teaching(
        statement=r"There are constants, the same for all $n$ and $p$, with "
        r"$D \ln^2 n \le \Lambda \le C \ln^2(n+p)$. They are not explicit, so what can be "
        r"certified is the chain $\frac{1}{2} \|K^L\|_1 \le \Lambda \le C_1 \|K\|_1 + 1$ of the "
        "proof, with the kernels centred at (1, 1).",
        idea="The Lebesgue function is a quadrature sum for the integral of the kernel's absolute "
        "value. In angles the kernel is a Dirichlet kernel of a rhombus, whose norm is known.",
        steps=(
            Step(
                Basis.ARGUED,
                "In Theorem 7's second form, the extra term is at most 1 in size. Lemma 8 with "
                "$r = 1$ turns the remaining sum into an integral, which is largest at a corner.",
                r"\sum_A |L_A(z)| \le \sum_A w_A |K(z; A)| + 1 \le C_1 \|K(z; \cdot)\|_1 + 1",
            ),
            Step(
                Basis.CITED,
                "For the lower bound the paper adapts a theorem of Szili and Vértesi: no "
                "projection onto the space has less than half the norm of the orthogonal one.",
            ),
            Step(
                Basis.ENCLOSED,
                r"The maximum $\Lambda$ is enclosed over the whole square"
                + (f", and lies {place[constant.where]}" if constant.where else "")
                + ". The norms come from a midpoint rule with a proved error bound.",
                table=words.table(("quantity", "at least", "at most"), rows),
            ),
            Step(
                Basis.ENCLOSED,
                f"These enclosures settle {settled} of the two inequalities, without either "
                "argument above.",
            ),
            Step(
                Basis.CITED,
                r"By results of Yudin and Yudin, the two norms lie between multiples of "
                r"$\ln^2 n$ and $\ln^2(n+p)$. That is the theorem.",
            ),
        ),
        what_breaks=r"The lower bound cannot be turned into an upper one. If we claim "
        r"$\Lambda \le \frac{1}{2} \|K^L\|_1$, then "
        + (turned.explanation if turned.witness else "these enclosures are too wide to tell")
        + ".",
        exercise="Which constant in place of $C_1$ would make the upper bound an equality?",
        answer=rf"It is $(\Lambda - 1)/\|K\|_1$, which lies between {low} and {high}. The proof "
        f"has {float(c_one.lower):.1f}.",
    )


CLAIM = Claim(
    "lebesgue-bounds",
    "Theorem 11",
    "The Lebesgue constant between two kernel norms",
    ("interpolation", "forward-estimate"),
    check,
    teach,
)
