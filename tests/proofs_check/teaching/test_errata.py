import math

import pytest

import proofs_check
from proofs_check.teaching import errata


@pytest.fixture(scope="module")
def facts():
    return {erratum.id: erratum.facts for erratum in proofs_check.errata()}


def test_dirichlet_factor_agrees_with_the_closed_form(facts):
    def kernel(t):
        return math.sin(15 * t) / math.tan(t / 2)

    t = 8 * math.pi / 15
    assert (kernel(2 * t) + kernel(1e-9)) / 15 == pytest.approx(2)
    expected = {"value": "2", "first": "2/15", "second": "28/15", "third": "1"}
    assert facts["dirichlet-factor"] == expected


def test_the_other_counterexamples(facts):
    assert facts["f2-jump"] == {"left": "1/2", "at": "3/2", "right": "1"}
    assert facts["low-degrees"] == {"error": "1", "bound": "0"}
    assert facts["quoted-inequality"] == {"sum": "11", "bound": "10.63"}
    assert 10.62 < (1 + 3 / math.pi) * 2 * math.e < 10.63
    for r in (1, 2, 10, 1000):
        better = 1 + math.pi * r / math.sqrt(max(1, r - 1))
        assert better < (r + 1) * math.e * (1 + 1 / (4 * math.pi))
    assert facts["rhombus-diagonal"] == {"distance": "8", "printed": "7"}
    lower, upper = map(float, facts["constant-at-two"].values())
    for constant in (0.1, 7):
        gap = constant * math.log(4) ** 2 + 1 - (4 * constant + 1) * math.log(2) ** 2
        assert 0 < lower < gap < upper < lower + 2e-6


def test_lemma_8_stands_and_nobody_is_blamed():
    (slip,) = (slip for slip in proofs_check.errata() if slip.id == "quoted-inequality")
    assert "false as printed" in slip.counterexample
    assert slip.effect.startswith("The lemma stands.")


def test_a_case_that_shows_nothing_is_not_listed():
    with pytest.raises(ArithmeticError):
        errata._rhombus_diagonal(3, 2)


def test_command(lissa, facts):
    text, document = lissa("errata"), lissa("errata", "--json")
    assert (text.code, document.code, document.json["format"]) == (0, 0, 1)
    assert [entry["id"] for entry in document.json["errata"]] == list(facts)
    for entry in document.json["errata"]:
        assert f"{entry['id']} ({entry['source']})" in text.out
        for key in ("counterexample", "correction"):
            assert entry[key] in " ".join(text.out.split())
