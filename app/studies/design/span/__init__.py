"""Will this span hold?"""

from gridward.app.core.study import Study
from gridward.app.studies.design import WireParams
from gridward.schema.results.design_wires import DesignSpan


class Params(WireParams):
    """Will this span hold? Loads, tension and sag in wind, ice and cold.

    With a line of the register, the span is its longest unless the description gives one.
    """


STUDY = Study(Params, DesignSpan)
