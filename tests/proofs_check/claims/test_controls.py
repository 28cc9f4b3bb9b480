"""Every check refutes a broken scheme, and for the expected reason."""

from fractions import Fraction

import numpy as np
import pytest

import lissa_exact as le
from lissa_exact.lattice import Lattice
from proofs_check import verify
from proofs_check.claims.paper import (
    coefficients,
    families,
    index_bijection,
    node_counts,
    self_intersections,
)
from proofs_check.claims.scheme import checked_scheme, common_factor, kernel_of, paper_scheme
from proofs_check.teaching import identities
from tests.proofs_check.claims.probes import edited, outcome, refutation, verdicts

PAIRS = [(1, 1), (1, 4), (2, 3), (3, 1), (3, 2), (12, 7)]


def with_curve(i, j, n=3, p=2):
    scheme = checked_scheme(n, p)
    vars(scheme)["samples"] = np.array(i), np.array(j)
    return scheme


@pytest.mark.parametrize(("n", "p"), PAIRS)
@pytest.mark.parametrize(
    ("change", "claim", "reason"),
    [
        ("drop-node", "node-counts", "is a sample but no node"),
        ("drop-node", "index-bijection", "has an index but is no node"),
        ("drop-node", "lattice", "is generated but is no node"),
        ("drop-node", "quadrature", "for the polynomial 1, whose integral is 1"),
        ("drop-node", "interpolation", "the space has dimension"),
        ("drop-node", "inverse-estimate", "vanishes at all of them"),
        ("equal-weights", "quadrature", "whose integral is 0"),
        ("equal-weights", "interpolation", "the vertex (1, 1) is"),
        ("equal-weights", "families", "parity 0, the rule gives"),
        ("no-half", "interpolation", "the vertex (1, 1) is"),
        ("no-half", "alternative-space", "the vertex (1, 1) is"),
        ("no-half", "families", "parity 0, the polynomial for the vertex"),
        ("no-half", "coefficients", "(y) comes out as 2, not 1"),
        ("no-half", "error-bound", "(y) lies in the space, so its best error is 0"),
        ("closed-triangle", "index-bijection", "both give"),
        ("closed-triangle", "isometry", "both contain cos("),
        ("closed-triangle", "isomorphism", "both contain cos("),
        ("closed-triangle", "quadrature", "the rule gives 1 for"),
    ],
)
def test_what_ifs(n, p, change, claim, reason):
    finding = verify(n, p, claim, what_if=change)[claim]
    assert finding.verdict == "refuted" and reason in finding.witness["explanation"]


def test_witnesses_hold_checkable_numbers():
    def witness(claim, change):
        return verify(3, 2, claim, what_if=change)[claim].witness

    assert witness("quadrature", "equal-weights")["polynomial"] == [0, 2]
    assert np.mean(2 * le.Nodes(3, 2).y ** 2 - 1) == pytest.approx(
        Fraction(witness("quadrature", "equal-weights")["sum"])
    )
    assert witness("interpolation", "no-half")["value"] == "31/30"
    assert witness("index-bijection", "closed-triangle")["indices"] == [[0, 3], [5, 0]]
    assert witness("node-counts", "drop-node")["point"] == [1, 1]


def test_a_change_is_not_blamed_for_what_it_leaves_true_nor_credited_with_the_papers_results():
    report = verify(3, 2, what_if="no-half")
    assert report["quadrature"].verdict == report["isomorphism"].verdict == "proved"
    assert report["float-agreement"].verdict == report["lebesgue-bounds"].verdict == "undecided"
    assert [part.verdict for part in report["mean-convergence"].parts] == ["undecided"] * 2
    same = checked_scheme(3, 2).but()
    for claim in ("mean-convergence", "error-bound"):
        assert verdicts(claim, same) == ["proved", "undecided"]


@pytest.mark.parametrize(("n", "p"), PAIRS)
@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        ("curve", "never enters its cell"),
        ("self-intersections", "more than once"),
        ("node-counts", "is a node but no sample"),
        ("families", "the symmetries give 2 node sets"),
        ("lattice", "is never generated"),
        ("curve-integral", "its mean along the curve is 1/2"),
    ],
)
def test_a_common_factor(n, p, claim, reason):
    assert reason in refutation(claim, common_factor(checked_scheme(n, p)))


@pytest.mark.parametrize(
    ("i", "j"), [([0, 1, 3], [0, 1, 1]), ([0, 1, 1], [0, 1, 3]), ([0, 3], [0, 1]), ([1, 0], [0, 1])]
)
def test_a_curve_that_leaves_the_diagonals(i, j):
    assert "no arc of solutions" in refutation("curve", with_curve(i, j))


def test_crossings_that_are_wrong(monkeypatch):
    scheme = checked_scheme(3, 2)
    touching = with_curve([0, 1, 2, 3, 2, 1, 0], [0, 1, 0, 1, 2, 1, 2])
    assert "not two that cross" in refutation("self-intersections", touching)
    for change, reason in ((((1, 1), 0), "curve crosses"), (((1, 2), 4), "does not cross")):
        assert reason in refutation("self-intersections", edited(scheme, "weights", change))
    short = with_curve([0, 1], [0, 1])
    vars(short)["nodes"] = np.zeros((6, 4), bool)
    assert "the formula gives 4" in refutation("self-intersections", short)
    truth = self_intersections.critical_points

    def faulty(degree, *found):
        def classify(k):
            return self_intersections.CriticalPoints(*found) if k == degree else truth(k)

        monkeypatch.setattr(self_intersections, "critical_points", classify)
        return scheme

    assert "has 8 singular" in refutation("self-intersections", _all_maxima(scheme, monkeypatch))
    for fault in ((5, 2, 2, 1), (5, 3, 2, 0), (3, 1, 1, 1), (3, 1, 0, 0)):
        assert verdicts("self-intersections", faulty(*fault)) == ["proved", "undecided"]


def _all_maxima(scheme, monkeypatch):
    points = self_intersections.CriticalPoints
    monkeypatch.setattr(self_intersections, "critical_points", lambda k: points(k - 1, 0, 0))
    return scheme


@pytest.mark.parametrize("entry", ["nodes", "interior", "boundary", "black", "white"])
def test_a_misprint_in_table_1(entry, monkeypatch):
    printed = node_counts.table_one

    def misprinted(*arguments):
        return printed(*arguments) | {entry: printed(*arguments)[entry] + 1}

    monkeypatch.setattr(node_counts, "table_one", misprinted)
    assert f"the entry for {entry}" in refutation("node-counts", checked_scheme(3, 2))
    with pytest.raises(ArithmeticError):
        identities.table_one(misprinted)


def test_a_misprinted_end_point(monkeypatch):
    monkeypatch.setitem(node_counts._ENDS, "c", [1, -1])
    assert "the entry for end" in refutation("node-counts", checked_scheme(3, 2))


@pytest.mark.parametrize("shift", [(1, 0), (0, 1)])
def test_a_wrong_inverse_or_a_missing_index(shift, monkeypatch):
    scheme, inverse = checked_scheme(3, 2), index_bijection.index_of
    assert "with no index" in refutation(
        "index-bijection", edited(scheme, "inner", ((1, 1), False))
    )
    monkeypatch.setattr(
        index_bijection, "index_of", lambda *given: np.add(inverse(*given), np.c_[list(shift)])
    )
    assert "does not lead back" in refutation("index-bijection", scheme)


def test_families_that_are_wrong(monkeypatch):
    scheme = checked_scheme(3, 2)
    thinned = edited(scheme, "weights", ((1, 1), 0), ((4, 2), 0))
    assert "not the samples" in refutation("families", thinned)
    with monkeypatch.context() as patch:
        patch.setattr(families, "parity_case", lambda scheme: "a")
        assert "the rotations 2" in refutation("families", scheme)

    def offered(lattice):
        right = paper_scheme(lattice)
        return right.but(denominator=1) if lattice == Lattice(3, 2, 1, True) else right

    monkeypatch.setattr(families, "paper_scheme", offered)
    assert "parity 1, swapped, the weights" in refutation("families", scheme)


def test_images_that_are_too_long_or_too_high():
    scheme = checked_scheme(3, 2)
    bare = scheme.but(inner=np.zeros_like(scheme.inner))
    assert "another norm" in refutation("isometry", edited(bare, "inner", ((5, 3), True)))
    for index in ((4, 1), (0, 3)):
        assert "too high a degree" in refutation("isometry", edited(bare, "inner", (index, True)))
    assert "cos(7t)" in refutation(
        "isometry", edited(bare, "inner", ((1, 2), True), ((4, 1), True))
    )


def test_a_space_that_is_not_sharp():
    scheme = checked_scheme(3, 2)
    assert "also exact for" in refutation(
        "quadrature", edited(scheme, "exactness", ((3, 4), False))
    )


def test_the_printed_dirichlet_divisor_and_a_space_that_is_too_small():
    scheme = checked_scheme(3, 2)
    assert "D⁰ is 2 at t = 0, not 1" in refutation("isomorphism", scheme.but(dirichlet_divisor=15))
    small = edited(scheme, "inner", ((1, 1), False))
    assert "dimension 11 cannot map onto one of 12" in refutation("isomorphism", small)
    assert "11 coefficients" in refutation("coefficients", small)
    for claim in ("mean-convergence", "error-bound"):
        assert "T₁(x)T₁(y) is not in" in refutation(claim, small)


@pytest.mark.parametrize(
    ("claim", "needed", "spare"),
    [("mean-convergence", (4, 0), (5, 0)), ("error-bound", (4, 1), (5, 0))],
)
def test_the_inclusions_reach_exactly_as_far_as_stated(claim, needed, spare):
    scheme = checked_scheme(4, 5)
    assert "is not in" in refutation(claim, edited(scheme, "inner", (needed, False)))
    assert verdicts(claim, edited(scheme, "inner", (spare, False)))[0] == "proved"
    assert outcome(claim, scheme).facts["reproduced"] == {"mean-convergence": 15}.get(claim, 10)


def test_faults_that_the_vertices_do_not_show(monkeypatch):
    scheme = checked_scheme(3, 2)
    moved = edited(scheme, "weights", ((1, 1), 5), ((3, 1), 3))
    for claim in ("interpolation", "alternative-space"):
        assert "the rule gives about" in refutation(claim, moved)
    assert "the second form" in refutation("interpolation", edited(scheme, "inner", ((0, 3), True)))
    doubled = edited(scheme, "inner", ((4, 0), False), ((0, 3), True))
    assert verdicts("interpolation", doubled) == ["refuted"]
    # T₃(y) is in this space anyway, so only the alternative one is spoilt.
    assert verdicts("alternative-space", edited(scheme, "inner", ((0, 3), True))) == ["refuted"]
    monkeypatch.setattr(
        coefficients, "doubled_factors", lambda *_: 2 * scheme.factors("alternative")
    )
    assert "another mask" in refutation("coefficients", scheme)


@pytest.mark.parametrize(("n", "p", "parity"), [(3, 2, 0), (4, 2, 0), (4, 0, 1)])
def test_a_misprinted_form_fails_though_the_lagrange_property_holds(n, p, parity):
    scheme, half = checked_scheme(n, p, nodes="general", parity=parity), Fraction(1, 2)
    for halves, reason in (
        ((half, half), "the first form has the coefficient 3 for"),
        ((-half, Fraction(1)), "the second form has the coefficient 2 for"),
    ):
        misprinted = scheme.but(printed_halves=halves)
        assert verdicts("interpolation", misprinted) == ["proved", "refuted"]
        assert reason in refutation("interpolation", misprinted)


def test_the_forms_catch_two_faults_that_cancel_in_the_lagrange_property(monkeypatch):
    monkeypatch.setattr("proofs_check.claims.scheme.kernel_of", lambda mask: 2 * kernel_of(mask))
    halved_weights = checked_scheme(3, 2).but(denominator=60)
    assert verdicts("interpolation", halved_weights) == ["proved", "refuted"]
    assert "1 for 1, whose square has the sum 1/2" in refutation("interpolation", halved_weights)


@pytest.mark.parametrize("factor", ["3/4", "0"])
def test_a_top_factor_is_never_rounded(factor):
    with pytest.raises(le.InputError, match="top factor"):
        outcome("interpolation", checked_scheme(3, 2).but(top_factor=Fraction(factor)))


def test_sympy_refuses_a_false_identity():
    with pytest.raises(ArithmeticError):
        identities.require_zero(0, identities.cos(identities.t) ** 2 - 1)


def test_witnesses_name_the_right_place():
    wide = common_factor(checked_scheme(1, 1))
    assert "from (1, −1) to (cos(π/4), 0)" in refutation("curve", wide)
    assert outcome("lattice", checked_scheme(3, 2, "drop-node")).witness["angles"] == [3, 5]
    shared = outcome("isometry", checked_scheme(3, 2, "closed-triangle")).witness
    assert shared["polynomials"] == [[0, 3], [5, 0]]


@pytest.mark.parametrize("flip", [False, True])
def test_a_crossing_needs_one_rising_and_one_falling_pass(flip):
    i, j = np.array([[0, 1, 2, 3, 2, 1], [0, 1, 2, 1, 0, 1]])
    ending = with_curve(i, 2 - j if flip else j)
    assert "not two that cross" in refutation("self-intersections", ending)
