"""Numbers and days as people type them. What could mean two things is refused."""

import math
import re
from datetime import datetime
from decimal import Decimal

from gridward.engine.errors import InputError

_POWERS = {"": 0, "k": 3, "K": 3, "M": 6, "million": 6, "bn": 9, "billion": 9}
_POWER = "|".join(filter(None, _POWERS))
_SCALED = re.compile(rf"(?P<sign>[-+]?)(?P<digits>.+?) ?(?P<power>{_POWER})?")
_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?")
# Each spelling with its mark of thousands. Pages write 2,500 for 2500, and India 25,00,000.
_GROUPED = (
    (re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?|[1-9]\d?(,\d\d)+,\d{3}(\.\d+)?"), ","),
    (re.compile(r"[1-9]\d{0,2}((\.\d{3}){2,}(,\d+)?|\.\d{3},\d+)"), "."),
    (re.compile(r"[1-9]\d{0,2}( \d{3})+([.,]\d+)?"), " "),
    (re.compile(r"[1-9]\d{0,2}('\d{3})+([.,]\d+)?"), "'"),
    (re.compile(r"\d+,\d+"), ""),
)
THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_MOMENT = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ](\d\d?:\d\d.*))?")


def number_of(text: str, *, whole: bool = False) -> float:
    """
    >>> [number_of(text) for text in ("2.5M", "2.500.000", "2,500,000", "2,5", "-1e-3")]
    [2500000.0, 2500000.0, 2500000.0, 2.5, -0.001]
    """
    parts = _SCALED.fullmatch(" ".join(text.replace("−", "-").split()))
    digits, power = (parts["digits"], parts["power"] or "") if parts else ("", "")
    if parts and _is_doubtful(digits, is_scaled=bool(power), whole=whole):
        signed = parts["sign"] + digits
        small, large = float(signed.replace(",", ".")), re.sub("[.,]", "", signed)
        raise InputError(
            f'"{text}" can be read in two ways. Write {small:g}{power} or {large}{power}.'
        )
    if (mark := next((m for form, m in _GROUPED if form.fullmatch(digits)), None)) is not None:
        digits = digits.replace(mark, "").replace(",", ".")
    if not (parts and _PLAIN.fullmatch(digits)):
        raise InputError(f'"{text}" is not a number. Write 0.04, 2500 or 2.5M, with no unit.')
    exact = Decimal(parts["sign"] + digits).scaleb(_POWERS[power])
    if not math.isfinite(exact):
        raise InputError(f'"{text}" is too large.')
    if whole and exact != exact.to_integral_value():
        raise InputError(f'"{text}" is not a whole number.')
    return int(exact) if whole else float(exact)


def _is_doubtful(digits: str, *, is_scaled: bool, whole: bool) -> bool:
    """A lone mark before three digits parts thousands in one country, and decimals in the next.

    It is read as the pages write it only if the digits agree: thousands are round, and a decimal
    has no two last zeros. So 2,500 and 1.150 are read, and their twins 2.500 and 1,150 are not.
    """
    if not THOUSANDS_OR_DECIMALS.fullmatch(digits):
        return False
    is_round = digits.endswith("00")
    return is_round if "." in digits else is_scaled or not (is_round or whole)


def numbers_of(text: str) -> list[float]:
    """Spaces part them, so neither a space nor a doubtful comma can stand inside one.

    >>> numbers_of("2M, 2.5 M; 300,000")
    [2000000.0, 2500000.0, 300000.0]
    """
    joined = re.sub(rf"(?<=\d)\s+(?=({_POWER})\b)", "", text)
    items = [item.rstrip(",") for item in joined.replace(";", " ").split()]
    for item in items:
        if re.fullmatch(r"0\d\d", item) or ("," in item and not re.search(r",0\d\d", item)):
            raise InputError(
                f'"{text}" can be read in two ways. Put spaces between the numbers, and no space '
                "or comma inside one, as in 50 7.5 2M."
            )
    return [number_of(item) for item in items]


def moment_of(text: str) -> datetime:
    """The year comes first, since 03/04/2021 could be either month.

    >>> print(moment_of("2021/3/4"), moment_of("2021-03-04 9:30"), sep="; ")
    2021-03-04 00:00:00; 2021-03-04 09:30:00
    """
    if not (found := _MOMENT.fullmatch(text)):
        raise InputError(f'"{text}" is not a whole date. Write it as 2021-03-04, year first.')
    year, month, day, time = found.groups("00:00")
    try:
        return datetime.fromisoformat(
            f"{year}-{month:0>2}-{day:0>2}T{'0' * (time[1] == ':')}{time}"
        )
    except ValueError:
        raise InputError(f'The calendar has no "{text}".') from None


def written(number: float) -> str:
    """As a field shows a stored value, which `number_of` gives back to the last digit.

    >>> written(2500000.0), written(50.125), written(3)
    ('2500000', '50.125', '3')
    """
    return repr(number).removesuffix(".0")
