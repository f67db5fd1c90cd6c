"""Tables of the Reliability Analysis Center's NPRD-95 and EPRD-97 data books.

The figures are those of Tables 5.3 and 5.4 in the NTUA diploma thesis on substation reliability
that docs/methods/reliability.md credits.
"""

from collections.abc import Mapping
from types import MappingProxyType

PERCENT_FAILED: tuple[tuple[float, ...], ...] = (
    (0.1, 10, 4.1, 1.3, 0.2, 0, 0),
    (0.2, 20, 8.6, 3.0, 1.0, 0.2, 0),
    (0.3, 30, 15, 6.8, 3.1, 1.0, 0.7),
    (0.4, 40, 23, 13, 8.1, 3.7, 1.7),
    (0.5, 50, 31, 20, 13, 8.3, 5.0),
    (0.6, 60, 41, 31, 21, 15, 12),
    (0.7, 70, 52, 42, 32, 27, 26),
    (0.8, 80, 62, 55, 47, 29, 42),
    (0.9, 90, 75, 68, 64, 47, 64),
    (1.0, 100, 88, 82, 80, 65, 85),
    (1.1, 110, 99, 96, 93, 79, 98),
    (1.2, 120, 109, 107, 105, 87, 103),
    (1.3, 130, 121, 117, 111, 92, 106),
    (1.4, 140, 133, 128, 119, 97, 111),
    (1.5, 150, 145, 139, 126, 105, 119),
    (1.6, 160, 155, 149, 136, 116, 129),
    (1.7, 170, 169, 160, 148, 130, 144),
    (1.8, 180, 180, 171, 161, 145, 161),
    (1.9, 190, 190, 182, 175, 159, 176),
    (2.0, 200, 202, 195, 189, 171, 191),
)
"""Age over scale, then failures per 100 positions for Weibull shapes 1 to 6.

Shape 3 at 1.9 is printed as 192, out of sequence; 182 is used. The column for shape 5 falls out
of line with its neighbours from 0.8 on, and is kept as printed.
"""

GROWTH_PER_YEAR: Mapping[str, float] = MappingProxyType(
    {
        "electrolytic capacitor": 0.229,
        "non-electrolytic capacitor": 0.00824,
        "resistor": 0.0,
        "rectifier diode": 0.297,
        "zener diode": 0.15,
        "other diode": 0.223,
        "bipolar transistor": 0.281,
        "FET": 0.397,
        "Darlington transistor": 0.269,
        "bipolar digital IC (plastic)": 0.552,
        "bipolar linear IC (plastic)": 0.197,
        "MOS digital IC (plastic)": 0.475,
        "MOS microprocessor (plastic)": 0.526,
    }
)
"""The yearly fall in the logarithm of the failure rate of newly made parts."""
