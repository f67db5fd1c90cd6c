"""PSS/E power flow cases as RAW text, revisions 30 to 35.

The parser is our own: PowerIO, psse-model-util and PowSyBl do not read revisions 30 and 31, and
ANDES is a whole simulator under the GPL.
"""

import re

from gridward.etl.formats.grids.case import Case
from gridward.etl.formats.grids.psse.network import case_of
from gridward.etl.formats.grids.psse.sections import read_sections
from gridward.etl.formats.grids.texts import case_text
from gridward.etl.reading.encoding import start_of
from gridward.etl.reading.findings import Findings
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

TAKES = ("encoding", "units")

_HEADING = re.compile(r"\s*(?:@!.*\s+)*[01][ \t,]+\d[\d.]*(.*)")
_BUS_OR_END = re.compile(r"(?im)^ *\d+[ \t,]+'[^'\n]*'[ \t,]+\d|END OF SYSTEM-WIDE DATA")


def recognises(file: SourceFile) -> bool:
    """A table may also start with 0 and 100, so that alone is not enough."""
    start = start_of(file)
    if not (heading := _HEADING.match(start)):
        return False
    return file.name.lower().endswith(".raw") or bool(
        "PSS" in heading[1] or _BUS_OR_END.search(start)
    )


def read(file: SourceFile, options: ReadOptions) -> Case:
    findings = Findings()
    case = case_of(read_sections(file.name, case_text(file, options, findings)), options.units)
    case.notes += findings.notes
    case.warnings += findings.warnings
    return case
