from graphlib import TopologicalSorter

import pytest

import lissa_exact as le
from proofs_check import explain, verify
from proofs_check.claims.registry import CLAIMS
from proofs_check.teaching.content import Basis


@pytest.mark.parametrize("claim", CLAIMS)
def test_a_lesson_is_worked_with_its_own_parameters(claim):
    first, second = explain(claim, 1, 2), explain(claim, 4, 3)
    assert second.finding == verify(4, 3, claim)[claim]
    assert first.steps != second.steps and len(second.steps) >= 3
    assert (first.exercise, first.answer) != (second.exercise, second.answer) or (
        first.what_breaks != second.what_breaks
    )


@pytest.mark.parametrize(
    "claim", ["curve", "index-bijection", "node-counts", "quadrature", "isomorphism"]
)
def test_general_steps_are_marked(claim):
    assert Basis.SYMBOLIC in {step.basis for step in explain(claim, 3, 2).steps}


def test_a_large_case_shows_an_excerpt():
    tables = [step.table for step in explain("index-bijection", 300, 1).steps if step.table]
    assert [(len(table.rows), table.omitted) for table in tables] == [(10, 45_441)]


def test_answers_agree_with_the_interpolator():
    nodes = le.Nodes(3, 2)
    assert float(le.lagrange_polynomial(nodes, 0)(-1, 1)) == pytest.approx(-1 / 15)
    assert explain("interpolation", 3, 2).answer.endswith("the value is −1/15.")
    aliased = le.interpolate(nodes, "(8*x^4 - 8*x^2 + 1)*y").coefficients
    assert aliased[1, 2] == pytest.approx(1)
    assert "T₁(x)T₂(y) the coefficient 1" in explain("coefficients", 3, 2).answer


def test_a_capped_enclosure_gives_no_ratio(monkeypatch):
    monkeypatch.setattr("lissa_exact.limits.VERIFY_WORK", 1e-9)
    finding = explain("lebesgue-bounds", 1, 41).finding
    assert finding.facts["over_log_squared_m"] is None and "work was capped" in finding.summary


def test_no_proof_rests_on_itself():
    needs = {name: dict(explain(name, 2, 1).rests_on) for name in CLAIMS}
    assert set(TopologicalSorter(needs).static_order()) == set(CLAIMS)
