"""The lesson on Theorem 11."""

from lissa_exact import Enclosure
from proofs_check.claims.claim import (
    Facts,
)
from proofs_check.claims.findings import Verdict
from proofs_check.claims.paper import forward_estimate
from proofs_check.claims.paper.lebesgue_bounds import _outward, at_most, chain, norms
from proofs_check.claims.scheme import Scheme
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("interpolation", "forward-estimate")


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
                table=table(("quantity", "at least", "at most"), rows),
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
