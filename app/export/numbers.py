"""Numbers as people read them."""

import math
from decimal import Decimal

_SYMBOLS = {"EUR": "€"}
_HALF_A_CENT = 0.005
_LEAST_SPELT = 1e-6


def significant(value: float, digits: int = 3, *, least: float = _LEAST_SPELT) -> str:
    """For a sentence or a page, which have no exponents.

    >>> [significant(value) for value in (0.044731, 128.4, 794639.0, 2.5, 3.1e-5, 5.69e-11, 0)]
    ['0.0447', '128', '795,000', '2.5', '0.000031', 'under 0.000001', '0']
    >>> significant(3.1e-7, least=1e-9), significant(4e21)
    ('0.00000031', 'over 1,000 trillion')
    """
    text = tabulated(value, digits)
    if "e+" in text:
        return "over 1,000 trillion" if value > 0 else "under -1,000 trillion"
    if "e-" not in text:
        return text
    if abs(float(text)) >= least:
        return f"{Decimal(text):f}"
    return f"under {Decimal(repr(least)):f}" if value > 0 else "nearly 0"


def tabulated(value: float, digits: int = 3) -> str:
    """For a table in a terminal, where the smallest figures must still differ.

    >>> tabulated(794639.0), tabulated(3.1e-7)
    ('795,000', '3.1e-07')
    """
    rounded = float(f"{value:.{digits}g}") or 0.0  # never "-0"
    return f"{rounded:,.0f}" if 10 ** (digits - 1) <= abs(rounded) < 1e15 else f"{rounded:g}"


def chance(share: float, digits: int = 3) -> str:
    """As odds, unless it is likelier than not.

    >>> [chance(share) for share in (0.7, 0.012, 7.88e-5, 3.1e-7, 5.69e-11)]
    ['0.7', '1 in 83', '1 in 12,700', '1 in 3.23 million', 'under 1 in a billion']
    """
    if share > 0.5:
        return significant(share, 2)
    if share >= 0.01:
        return f"1 in {significant(1 / share, 2)}"
    if share <= 1e-9:
        return "under 1 in a billion"
    if share <= 1e-6:
        return f"1 in {significant(1e-6 / share, digits)} million"
    return f"1 in {significant(1 / share, digits)}"


def percent(share: float, digits: int = 3) -> str:
    """Never rounds a near certainty up to a certainty.

    >>> percent(0.2364, 2), percent(0.9998), percent(1.0)
    ('24%', 'over 99.9%', '100%')
    """
    text = significant(100 * share, digits)
    if text == "100" and share < 1:
        return f"over {100 - 10 ** (2 - digits):g}%"
    return f"{text}%"


def money(amount: float, currency: str) -> str:
    """
    >>> money(606_777, "EUR"), money(1_267_730, "USD"), money(12, "EUR")
    ('607 k€', '1.27 million USD', '12 €')
    >>> money(1.45e-9, "EUR"), money(-1e-9, "EUR"), money(0.25, "EUR")
    ('0 €', '0 €', '0.25 €')
    """
    rounded = float(f"{amount:.3g}") if abs(amount) >= _HALF_A_CENT else 0.0
    scale = min(int(math.log10(max(abs(rounded), 1)) // 3), 2)
    if symbol := _SYMBOLS.get(currency):
        return f"{significant(rounded / 1000**scale)} {['', 'k', 'M'][scale]}{symbol}"
    if scale == 2:
        return f"{significant(rounded / 1e6)} million {currency}"
    return f"{significant(rounded)} {currency}"
