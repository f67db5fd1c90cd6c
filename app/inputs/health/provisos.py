"""The doubts about health that are grave enough to stand in a verdict."""

from collections.abc import Iterable

from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.wording import named


def rests_on_assumed_ages(remarks: Iterable[Diagnostic]) -> bool:
    decisive = {each.code for each in remarks if each.level == Level.DECISIVE}
    return bool(decisive & {"no_age", "life_without_age"})


def provisos(remarks: Iterable[str], gain: str = "", gained_by: Iterable[str] = ()) -> str:
    """Sentences to follow a verdict. `gain`, such as "the saving", comes from those classes."""
    found = {each.code: each for each in remarks if isinstance(each, Diagnostic)}
    said = ""
    if rests_on_assumed_ages(found.values()):
        said += " Ages are mostly assumed, so this is a placeholder until the register has dates."
    if outside := found.get("outside_causes"):
        share = outside.values["share"]
        said += f" No work prevents the {share:.0%} of logged failures with an outside cause."
    if sooner := found.get("lives_end_sooner"):
        classes = named("class", list(sooner.subjects), most=3)
        said += f" Units of {classes} failed for good more often than this allows for."
    slower = found.get("curve_overstates")
    if slower and (flattered := sorted({*slower.subjects} & {*gained_by})):
        said += (
            f" For {named('class', flattered, most=3)}, {gain} is overstated: logged failures "
            "rise more slowly with the score."
        )
    return said
