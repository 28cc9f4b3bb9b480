import subprocess
import sys

import pytest


def test_the_table(lissa):
    run = lissa("verify", 3, 2)
    assert run.code == 0
    assert "Theorem 5" in run.out and "20 claims: 15 proved, 2 certified, 3 supported" in run.out


def test_json(lissa):
    document = lissa("verify", 3, 2, "--claim", "quadrature", "--claim", "curve", "--json").json
    assert (document["format"], document["n"], document["p"]) == (1, 3, 2)
    assert [claim["id"] for claim in document["claims"]] == ["curve", "quadrature"]
    assert set(document["claims"][1]) == {"id", "source", "verdict", "facts", "parts"}


def test_other_nodes_say_what_is_left_out(lissa):
    arguments = ["verify", 2, 1, "--nodes", "nondegenerate", "--claim=isometry", "--claim=lattice"]
    text, document = " ".join(lissa(*arguments).out.split()), lissa(*arguments, "--json").json
    assert "nondegenerate nodes of parity 1" in text and "1 claim: 1 proved" in text
    assert "there n = 4 and p = 2" in text
    assert "left out: lattice, as it speaks of one degenerate curve" in text
    assert [document[key] for key in ("n", "p", "node_set", "parity")] == [2, 1, "nondegenerate", 1]
    assert [claim["id"] for claim in document["claims"]] == ["isometry"]
    ((name, reason),) = (entry.values() for entry in document["left_out"])
    assert name == "lattice" and reason.endswith("the curve of these nodes is non-degenerate")
    changed = ["--nodes", "general", "--parity", 1, "--what-if", "no-half"]
    assert lissa("verify", 4, 0, *changed, "--claim", "interpolation").code == 1


def test_exit_codes(lissa):
    refuted = lissa("verify", 3, 2, "--what-if", "drop-node", "--claim", "quadrature", "--json")
    assert (refuted.code, refuted.json["claims"][0]["witness"]["sum"]) == (1, "13/15")
    assert lissa("verify", 3, 2, "--what-if", "no-half", "--claim", "lebesgue-bounds").code == 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((4, 2), "common factor 2; the nearest valid choice is p = 1 or p = 3"),
        ((10**9, 1), "limit"),
        ((3, 2, "--nodes", "nondegenerate"), "needs an odd p"),
        ((3, 2, "--parity", 2), "parity must be 0 or 1"),
        ((4, 2, "--nodes", "general", "--claim", "curve"), "curve does not apply"),
        (("x", 1), "Invalid value"),
        ((3, 2, "--claim", "[red]"), "'[red]'"),
    ],
)
def test_bad_input(lissa, arguments, cause):
    run = lissa("verify", *arguments)
    assert (run.code, run.out) == (2, "") and cause in run.err


def test_exact_claims_load_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "proofs_check", "verify", "3", "2"]
    run = subprocess.run([*command, "--claim", "quadrature"], capture_output=True, check=True)
    loaded = {line.split(b"|")[-1].strip() for line in run.stderr.splitlines()}
    assert b"numpy" in loaded and not loaded & {b"sympy", b"scipy", b"matplotlib", b"dask"}
