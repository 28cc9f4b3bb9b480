"""The lesson on Proposition 2."""

import numpy as np

from proofs_check.claims import words
from proofs_check.claims.claim import Facts
from proofs_check.claims.paper.index_bijection import check, node_of, parameters_of
from proofs_check.claims.scheme import Scheme, closed_triangle
from proofs_check.teaching.content import Basis, Step, Teaching, table

RESTS_ON = ("node-counts",)


def teach(scheme: Scheme, facts: Facts) -> Teaching:
    from proofs_check.teaching import identities

    m, size = scheme.m, facts["size"]
    a, b = np.nonzero(scheme.indices())
    order = np.lexsort((b, a + b))
    a, b = a[order], b[order]
    i, j = node_of(scheme, a, b)
    last, earliest = parameters_of(scheme, i, j)
    rows = (
        (f"({a[k]}, {b[k]})", last[k], earliest[k], words.point(scheme, i[k], j[k]))
        for k in range(size)
    )
    k = int(np.argmax(a * b)) or size - 1
    return Teaching(
        statement=r"Let $\Gamma$ hold the pairs $(a, b)$ with $a/(n+p) + b/n < 1$, and let "
        r"$\Gamma^L$ add $(0, n)$. Then $(a, b) \mapsto \gamma(t_k)$ with $k = an + b(n+p)$ is a "
        r"bijection from $\Gamma^L$ to the nodes.",
        idea="A crossing has two parameters. They are the sum and the difference of $an$ and "
        "$b(n+p)$, so the index can be read off from them. This is why there are as many nodes as "
        "basis polynomials.",
        steps=(
            identities.twin_parameters(),
            Step(
                Basis.COMPUTED,
                f"Apply the map to all {size:,} indices. Every node is hit exactly once. The two "
                "parameters agree when $a$ or $b$ is 0, which is on the boundary.",
                table=table(("$(a, b)$", "$k$", "$|k'|$", "node"), rows, size),
            ),
            Step(
                Basis.COMPUTED,
                f"For the inverse, take a node's parameters. Of the two numbers below, the first "
                f"that is a multiple of {m} is $b(n+p)$, and the other is $an$. This returns every "
                "index.",
                r"\frac{k + |k'|}{2}, \qquad \frac{k - |k'|}{2}",
            ),
        ),
        what_breaks=r"With $\le 1$ in place of $< 1$, the set gains an index too many: "
        f"{check(closed_triangle(scheme)).explanation}.",
        exercise=f"Which index belongs to the node {words.point(scheme, i[k], j[k])}?",
        answer=f"Its parameters are k = {last[k]} and |k′| = {earliest[k]}. Half their sum and "
        f"difference are {(last[k] + earliest[k]) // 2} and {(last[k] - earliest[k]) // 2}, so the "
        f"index is ({a[k]}, {b[k]}).",
    )
