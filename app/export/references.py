"""The options and columns that a message names, as pages and reports call them."""

import re

from gridward.app.export.names import title
from gridward.engine.diagnostics import Diagnostic, Reference

_SENTENCE = re.compile(r".+?(?:[.?](?= [A-Z`“-])|$)", re.DOTALL)
_BEFORE_ADVICE = re.compile(r"((?:\s*\S+\s){3}.*)[:;] [a-z`-]")
_ORDER = re.compile(
    r"(?<=[.?] )(Add|Calibrate|Check|Fit|Give|Import|Lower the|Prefer|Raise|Run|Set|Use) "
    r"|gridward\.toml"
)
"""Advice that names no option or command."""

_FIELDS = {
    "asset_class": "Classes",
    "derive_assets": "Add the assets that the log names",
    "design_wind": "Design wind",
    "end": "Until",
    "grid": "Price outages by a grid",
    "load_mw": "Load lost",
    "people": "People who lose supply",
    "publisher": "List",
    "renewal": "Fallen towers are rebuilt as new",
    "replace": "Withdraw earlier versions",
    "station": "Weather station",
    "with_dependents": "Also delete",
}


def in_titles(message: str) -> str:
    """
    >>> from gridward.engine.diagnostics import phrase
    >>> in_titles(phrase("Pass {wind_multiplier=1.05}, or give a {column:load_mw}."))
    'Use 1.05 in “Wind multiplier”, or give a “Load (MW)”.'
    """
    return Diagnostic.of(message).worded(lambda reference: titled(reference, message))


def for_readers(message: str) -> Diagnostic:
    """For those who do not run the program: less the sentences that tell how to.

    >>> for_readers(Diagnostic("far", "It is 9.5 km away.", fix="Pass {station}. It may differ."))
    'It is 9.5 km away. It may differ.'
    >>> for_readers(Diagnostic("guess", "If so, rates are too high:", fix="pass {start}."))
    'If so, rates are too high.'
    >>> for_readers("Only 9 storms pass it. Lower the threshold.")
    'Only 9 storms pass it.'
    >>> for_readers("Prices are made up. Give your own. Only those are then used.")
    'Prices are made up.'
    """
    said = Diagnostic.of(message)
    advice = [each.start for each in said.references if each.kind != "study"]
    advice += [found.start() for found in _ORDER.finditer(said)]
    kept, follows_advice = [], False
    for sentence in _SENTENCE.finditer(said):
        first = min((at for at in advice if sentence.start() <= at < sentence.end()), default=None)
        if first is None:
            kept += [] if follows_advice and " then " in sentence[0] else [sentence[0]]
        elif cause := _BEFORE_ADVICE.match(said[sentence.start() : first + 1]):
            kept.append(cause[1] + ".")
        follows_advice = first is not None
    text = "".join(kept).strip() or in_titles(said)
    return Diagnostic(said.code, str(text), level=said.level, label=said.label)


def titled(reference: Reference, message: str) -> str:
    """A command has no title, and stays as it is."""
    if reference.kind == "option":
        return use(reference) + field(reference.name, reference.value)
    if reference.kind == "column":
        return f"{use(reference)}“{title(reference.name)}”"
    if reference.value:
        return f"{reference.verb} `gridward {reference.name}`{setting(reference)}".lstrip()
    return message[reference.start : reference.end]


def use(reference: Reference) -> str:
    """For "Pass" and "Run"."""
    return reference.verb and ("Use " if reference.verb.istitle() else "use ")


def setting(command: Reference) -> str:
    option, _, value = command.value.partition("=")
    return option and f" with {field(option, value)}"


def field(option: str, value: str, label: str | None = None) -> str:
    typed = value.strip('"') if "=" in value else value  # only a shell needs those quotes
    return f"{typed}{typed and ' in '}“{label or _FIELDS.get(option) or title(option)}”"
