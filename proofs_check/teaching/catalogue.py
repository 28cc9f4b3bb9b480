"""Which lessons there are, and the names by which a reader may ask for one."""

import re

from lissa_exact import InputError
from proofs_check.claims.claim import Claim
from proofs_check.claims.registry import CLAIMS, find_claim

NOTATION = "notation"

_ABBREVIATIONS = {"thm": "theorem", "lem": "lemma", "prop": "proposition", "cor": "corollary"}


def lessons_named(name: object) -> list[Claim]:
    """The claim with this id, or those that teach a result of the paper, in its order.

    >>> [claim.id for claim in lessons_named("Prop. 1")]
    ['curve', 'self-intersections']
    """
    if not isinstance(name, str) or name in CLAIMS:
        return [find_claim(name)]
    wanted = _key(name)
    found = [
        claim
        for claim in CLAIMS.values()
        if wanted in map(_key, [claim.id, *claim.source.split(",")])
    ]
    if not found and re.fullmatch(r"(theorem|lemma|proposition|corollary|remark)\d{1,3}", wanted):
        raise InputError(f"no lesson teaches {name.strip()}; `lissa explain` lists the lessons")
    return found or [find_claim(name)]


def _key(name: str) -> str:
    """'Theorem 5', 'theorem-5' and 'Thm. 5' all give 'theorem5'."""
    squeezed = re.sub(r"[\s._-]", "", name.lower())
    return re.sub(r"^[a-z]+(?=\d)", lambda word: _ABBREVIATIONS.get(word[0], word[0]), squeezed)
