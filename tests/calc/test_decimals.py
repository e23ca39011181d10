from fractions import Fraction

import pytest

from calc import decimals


@pytest.mark.parametrize(
    ("show", "value", "shown"),
    [
        (decimals.show_in_full, "0.1234567", "0.1234567"),
        (decimals.show_in_full, "2.5", "2.500000"),
        (decimals.show_significant, "0.01234567", "0.0123457"),
        (decimals.show_significant, "0.1234567", "0.123457"),
        (decimals.show_significant, "0.0000001234567", "0.000000123457"),
        (decimals.show_square_root, "2", "1.414214"),
        (decimals.show_square_root, "0.00000000000025", "0.000001"),
    ],
)
def test_how_figures_are_shown(show, value, shown):
    assert show(Fraction(value)) == shown


@pytest.mark.parametrize("value", [True, [1], 10**18, "1e18", "1e-101"])
def test_what_is_no_number_or_is_out_of_range(value):
    with pytest.raises(ValueError, match=r"^Enter a number" if value in (True, [1]) else "digits"):
        decimals.exact(value)


def test_the_largest_and_the_finest():
    assert [decimals.exact(value) for value in (10**18 - 1, "1e-100")] == [10**18 - 1, Fraction(1, 10**100)]


def test_a_root_is_rounded_at_its_sixth_place():
    roots = [Fraction(2 * n + 1, 2_000_000) for n in range(20)]  # each is a half, which rounds up
    assert [decimals.show_square_root(root**2) for root in roots] == [decimals.show(root) for root in roots]
