"""The trusted code behind every Lebesgue constant. docs/lebesgue.md has the proofs.

It works on the family with parity 0 and no swap, in the coordinates x = cos(πu/m) and
y = cos(πv/n). Nodes are the integer points (u, v) with an even sum, and holes those with an
odd sum. Site k is the hole (k, k + 1).
"""
