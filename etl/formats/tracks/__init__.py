"""The formats in which the tracks of cyclones are published."""

from gridward.etl.formats.tracks.atcf import ATCF
from gridward.etl.formats.tracks.bufr import BUFR
from gridward.etl.formats.tracks.hurdat import HURDAT2
from gridward.etl.formats.tracks.ibtracs import IBTRACS
from gridward.etl.formats.tracks.jma import JMA
from gridward.etl.formats.tracks.synthetic import STORM

FORMATS = (ATCF, HURDAT2, JMA, STORM, BUFR, IBTRACS)

__all__ = ["ATCF", "FORMATS"]
