"""Does the swinging conductor stay clear of the tower?"""

from gridward.app.core.study import Study
from gridward.app.studies.design import WireParams
from gridward.schema.results.design_wires import DesignClearance


class Params(WireParams):
    """Is this crossarm long enough? Swing, switching surges, lightning and operating voltage.

    With a line of the register, the span is its longest unless the description gives one.
    """


STUDY = Study(Params, DesignClearance)
