"""The doubts about health that are grave enough to stand in a verdict."""

from collections.abc import Iterable

from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.wording import named


def provisos(remarks: Iterable[str], figure: str) -> str:
    """Sentences to follow a verdict on that figure, such as "the saving"."""
    found = {each.code: each for each in remarks if isinstance(each, Diagnostic)}
    decisive = {code for code, each in found.items() if each.level == Level.DECISIVE}
    said = ""
    if decisive & {"no_age", "life_without_age"}:
        said += " Ages are mostly assumed, so this is a placeholder until the register has dates."
    if outside := found.get("outside_causes"):
        share = outside.values["share"]
        said += f" No work prevents the {share:.0%} of logged failures with an outside cause."
    if slower := found.get("curve_overstates"):
        classes = named("class", list(slower.subjects), most=3)
        said += (
            f" For {classes} the tables' failures rise faster with the score than the log's, so "
            f"{figure} is overstated."
        )
    return said
