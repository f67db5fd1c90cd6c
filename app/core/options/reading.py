"""What an option's declaration says: its type, its help and its limits."""

from decimal import Decimal
from typing import Annotated, Any, Union, get_args, get_origin

from annotated_types import Le, Lt, MaxLen


def plain_type(declared: Any) -> Any:
    """
    >>> plain_type(Annotated[list[Annotated[int, Le(9)]], "Crews."])
    list[int]
    """
    origin, parts = get_origin(declared), get_args(declared)
    if origin is Annotated:
        return plain_type(parts[0])
    return origin[tuple(map(plain_type, parts))] if origin in (list, dict) else declared


def without_none(declared: Any) -> Any:
    """Of a keyword that may be left out."""
    return get_args(declared)[0] if get_origin(declared) is Union else declared


def summary_of(declared: Any) -> str:
    return next((note for note in _notes(declared) if isinstance(note, str)), "")


def limit_of(declared: Any) -> str:
    """
    >>> limit_of(Annotated[list[Annotated[float, Lt(1)]], MaxLen(2000)])
    'at most 2,000 values, each below 1'
    """
    found = []
    for note in _notes(declared):
        match note:
            case Le(le=float() | int() as most):
                found.append(f"at most {number_text(most)}")
            case Lt(lt=float() | int() as bound):
                found.append(f"below {number_text(bound)}")
            case MaxLen(max_length=most):
                found.append(f"at most {most:,} values")
    holder = get_args(declared)[0] if get_origin(declared) is Annotated else declared
    if get_origin(holder) in (list, dict) and (each := limit_of(get_args(holder)[-1])):
        found.append(f"each {each}")
    return ", ".join(found)


def help_of(declared: Any, summary: str | None = None) -> str:
    """Its own summary, or the given one, and then its limit.

    >>> help_of(Annotated[int, "The horizon (60).", Le(1000)])
    'The horizon (60). At most 1,000.'
    """
    limit = limit_of(declared)
    return f"{summary or summary_of(declared)} {limit and limit.capitalize() + '.'}".strip()


def number_text(number: float) -> str:
    """
    >>> number_text(10**12), number_text(10**18), number_text(0.999), number_text(float("nan"))
    ('1,000,000,000,000', '1e+18', '0.999', 'nan')
    """
    is_long = isinstance(number, int) and abs(number) >= 10**15  # perhaps too long for a float
    return f"{Decimal(number).normalize():.15g}" if is_long else f"{number:,.15g}"


def mapping_of(texts: list[str], declared: Any) -> dict[str, Any]:
    """A mapping as it is typed. Raises `ValueError` with the form that it should have had.

    >>> mapping_of(["station_id=A=1", "height_m = 12"], dict[str, str])
    {'station_id': 'A=1', 'height_m': '12'}
    >>> mapping_of(["kind:U=forced"], dict[str, dict[str, str]])
    {'kind': {'U': 'forced'}}
    """
    for text in texts:
        if "=" not in text:
            raise ValueError(f'write NAME=VALUE, not "{text}".')
    flat = {name.strip(): value.strip() for name, _, value in (t.partition("=") for t in texts)}
    if declared != dict[str, dict[str, str]]:
        return flat
    nested: dict[str, Any] = {}
    for key, value in flat.items():
        name, colon, word = key.partition(":")
        if not colon:
            raise ValueError(f'write NAME:THEIRS=OURS, not "{key}".')
        nested.setdefault(name, {})[word] = value
    return nested


def _notes(declared: Any) -> tuple[Any, ...]:
    return get_args(declared)[1:] if get_origin(declared) is Annotated else ()
