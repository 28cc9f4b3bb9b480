import re
from xml.etree import ElementTree

import pytest

from proofs_check.markup.mathml import to_mathml
from proofs_check.markup.plain_math import to_lines, to_unicode


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"T_{n+p}(x) - T_n(y) = 0", "Tₙ₊ₚ(x) − Tₙ(y) = 0"),
        (r"\hat T_i(x)\,\hat{T}_j(y)", "T̂ᵢ(x) T̂ⱼ(y)"),
        (r"\Pi^2_{2n,2p}", "Π²₂ₙ,₂ₚ"),
        (r"w_A f(A)", "w_A f(A)"),
        (r"(-1)^{n+p} = -1", "(−1)ⁿ⁺ᵖ = −1"),
        (r"e^{i\pi/7}", "e^{iπ/7}"),
        (r"\sum_{k=0}^{n} k", "∑[k=0…n] k"),
        (r"\cos\frac{k\pi}{n}", "cos(kπ/n)"),
        (r"\cos{\left(\frac{\pi}{7} \right)}", "cos(π/7)"),
        (r"2\cos nt", "2 cos nt"),
        (r"\cos (n+p)t", "cos(n + p)t"),
        (r"T_a(x) T_b(y)", "T_a(x) T_b(y)"),
        (r"T_x D_f T_y^T", "T_x D_f Tᵀ_y"),
        (r"\ln^2 n", "ln² n"),
        (r"\|f - P\|_\infty", "‖f − P‖_∞"),
        (r"|-a|", "|−a|"),
        (r"1{,}000", "1,000"),
        (r"a \not= b", "a ≠ b"),
        (r"\mathbb{Z}", "ℤ"),
        (r"\sum_{\substack{a\\b}} x = 1", "∑[a, b] x = 1"),
    ],
)
def test_unicode_reads_well(latex, text):
    assert to_unicode(latex) == text


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"\frac{a+b}{c}", "(a + b)/c"),
        (r"\frac{a}{2n}", "a/(2n)"),
        (r"\frac{1}{n(n+p)}", "1/(n(n + p))"),
        (r"\frac{(m+1)(n+1)}{2}", "(m + 1)(n + 1)/2"),
        (r"\frac{1}{n\left(n+p\right)}", "1/(n(n + p))"),
        (r"\frac{1}{2(n+p)}", "1/(2(n + p))"),
        (r"\frac{\cos nt}{2}", "(cos nt)/2"),
        (r"\frac{\sum_k a}{2}", "(∑[k] a)/2"),
        (r"\frac{\sin Mt \cos(t/2)}{\sin(t/2)}", "sin Mt cos(t/2)/sin(t/2)"),
        (r"\frac{1}{\pi} x", "(1/π) x"),
        (r"\frac12 x", "½ x"),
        (r"2\frac{1}{3}", "2(1/3)"),
        (r"\frac{a}{b}^2", "(a/b)²"),
        (r"\frac{\frac{a}{b}}{\frac{c}{d}}", "(a/b)/(c/d)"),
        (r"a/\frac{b}{c}", "a/(b/c)"),
        (r"\sqrt{1-x^2}", "√(1 − x²)"),
        (r"\sqrt{2} x", "√2 x"),
        (r"\frac{\sqrt{5}}{4} - \frac{1}{4}", "√5/4 − 1/4"),
    ],
)
def test_one_line_keeps_the_meaning(latex, text):
    assert to_unicode(latex) == text


def test_mathml_is_escaped_and_keeps_only_layout_attributes():
    markup = to_mathml(r"a < \text{<b>} \href{lesson.html}{c}")
    root = ElementTree.fromstring(f"<p>{markup.replace('<wbr>', '')}</p>")
    assert "".join(root.itertext()) == "a<<b>c"
    assert "href" not in markup


def test_brackets_grow_and_limits_stack_only_where_tex_has_them_so():
    assert 'stretchy="true"' not in to_mathml(r"n \left(n + p\right)")
    assert to_mathml(r"\left(\frac{n}{p}\right)").count('stretchy="true"') == 2
    assert "<munderover>" in to_mathml(r"\sum_{k=1}^n k", display=True)
    assert "<msubsup>" in to_mathml(r"\sum_{k=1}^n k")


@pytest.mark.parametrize(
    ("latex", "lines"),
    [
        (r"\begin{aligned} a &= b \\[2pt] &< c \end{aligned}.", ["a = b", "  < c."]),
        (
            r"w = \begin{cases} 1 & a = 0, \\ 10 & a > 0 \end{cases}",
            ["w = { 1   a = 0,", "    { 10  a > 0"],
        ),
        (r"\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix} x", ["(1  2; 3  4)x"]),
        (r"\underbrace{a + b}_{c} = \frac{dy}{dx}", ["(a + b)_c = dy/dx"]),
    ],
)
def test_rows_and_cases_keep_their_shape(latex, lines):
    assert to_lines(latex) == lines
    assert "&amp;" not in to_mathml(latex, display=True)


def test_a_prime_is_not_raised_twice():
    markup = to_mathml("T_n'(x) + T''")
    assert "sup>" not in markup
    assert re.sub("<[^>]*>", "", markup) == "T′n(x)+T″"


def test_a_long_formula_comes_in_pieces_with_nothing_lost():
    markup = to_mathml("+".join(f"a_{{{k}}}" for k in range(30)) + r"\qquad b = 1", display=True)
    assert markup.count('class="clause"') == 2
    assert markup.count("<math") > 4
    assert re.sub("<[^>]*>", "", markup) == "+".join(f"a{k}" for k in range(30)) + "b=1"
