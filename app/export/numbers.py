"""Numbers as people read them."""

import math

_SYMBOLS = {"EUR": "€"}
_HALF_A_CENT = 0.005


def significant(value: float, digits: int = 3) -> str:
    """
    >>> [significant(value) for value in (0.044731, 128.4, 794639.0, 2.5, 3.1e-7, 0)]
    ['0.0447', '128', '795,000', '2.5', '3.1e-07', '0']
    """
    rounded = float(f"{value:.{digits}g}") or 0.0  # never "-0"
    return f"{rounded:,.0f}" if 10 ** (digits - 1) <= abs(rounded) < 1e15 else f"{rounded:g}"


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
