"""A report's verdict. What several studies say alike, it says once."""

import re
from collections.abc import Sequence

from gridward.app.core.remarks import WITHOUT_DESIGN_WIND, lacks_design_wind
from gridward.app.export.references import for_readers
from gridward.app.report.document import Section
from gridward.app.studies.plausibility import IMPLAUSIBLE_FIGURES
from gridward.schema.results.base import Result

_NO_STUDY = "The data do not allow any finding. The appendix says what would."
_FINDINGS = 5
_ASKING = (
    "What wind were the towers designed for? Where nothing says, these figures are those of "
    "one weak inland tower."
)
_BETWEEN_SENTENCES = re.compile(r"(?<=\.) (?=[A-Z])")


def figures_of(result: Result) -> str:
    """For a section that leads: its verdict, less the doubts that the report's verdict takes up."""
    verdict = result.verdict
    if lacks_design_wind(result):
        verdict = verdict.split(WITHOUT_DESIGN_WIND, 1)[-1]
    return verdict.partition(IMPLAUSIBLE_FIGURES)[0].rstrip()


def verdict_of(sections: Sequence[Section]) -> list[str]:
    """A paragraph for each leading section, and for as many that follow as there is room for."""
    studied = [section for section in sections if section.results]
    first = [section for section in studied if section.leads]
    following = [section for section in studied if section.follows and first]
    paragraphs: list[str] = []
    for section in first + following[: max(_FINDINGS - len(first), 0)] or studied[:1]:
        paragraphs.append(_paragraph(section, said=" ".join(paragraphs)))
    return list(filter(None, paragraphs)) or [_NO_STUDY]


def _paragraph(section: Section, said: str) -> str:
    result = section.results[0]
    sentences = _BETWEEN_SENTENCES.split(for_readers(section.finding))
    if lacks_design_wind(result):
        sentences.insert(0, _ASKING)
    _, opening, reason = result.verdict.partition(IMPLAUSIBLE_FIGURES)
    if opening and opening not in said:  # each study has its own figure in the reason
        sentences.append(for_readers(opening + reason))
    return " ".join(sentence for sentence in sentences if sentence not in said)
