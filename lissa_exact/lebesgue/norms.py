"""Enclose the L¹ norms of the reproducing kernels at a corner, as docs/lebesgue.md explains."""

import itertools
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq

from lissa_exact.balls import endpoints, working_precision
from lissa_exact.enclosure import Enclosure
from lissa_exact.lebesgue.checker.sieve import Sieve


class KernelNorms(NamedTuple):
    """‖K(1, 1; ·)‖₁ without the index (0, n), and with it."""

    inner: Enclosure
    full: Enclosure


def kernel_norms(n: int, p: int, refinement: int) -> KernelNorms:
    """Use the midpoint rule on a grid that is finer than the nodes' by an even `refinement`.

    The relative width is about (π/refinement)²/4.
    """
    sieve, means = Sieve(n + p, n), []
    alternating = np.resize([-1.0, 1.0], 2 * sieve.m * n)
    with working_precision(128):
        for a, b in itertools.product(range(1, refinement, 2), range(1, 2 * refinement, 2)):
            offset = fmpq(a, 2 * refinement), fmpq(b, 2 * refinement)
            table, top = sieve.table(offset), float(arb.cos_pi_fmpq(offset[1])) * alternating
            # The allowance is doubled to cover the rounding of `top`, and of adding it.
            bounds = map(sieve.majorant, (table - top, table + top))
            means.append([arb(high) - slack + arb(0, 2 * slack) for high, slack in bounds])
        step = arb.pi() / refinement
        return KernelNorms(*(_mean(column, step) for column in zip(*means, strict=True)))


def _mean(samples: tuple[arb, ...], step: arb) -> Enclosure:
    rule = sum(samples, arb(0)) / len(samples)
    ceiling = max(sample.upper() for sample in samples) / (step / 2).cos()
    bend = ceiling * step * step
    return Enclosure(endpoints(rule - bend / 12)[0], endpoints(rule + bend / 6)[1])
