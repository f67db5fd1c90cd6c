"""The wind of Poland in 1951 to 1983, from Annex A of K. Żmuda (1986).

Each pair is a Gumbel distribution's location in m/s and the reciprocal of its scale, as printed.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from gridward.engine.weather.climate import Gumbel


@dataclass(frozen=True, kw_only=True)
class Zone:
    annual_maximum: Gumbel
    everyday: Gumbel
    """Of the 10-minute mean at any moment at which there is wind."""
    windy_share: float


def _gumbel(loc_ms: float, per_ms: float) -> Gumbel:
    return Gumbel(loc_ms=loc_ms, scale_ms=1 / per_ms)


_COAST_MAXIMUM = _gumbel(20.1, 0.4338)
_INLAND_EVERYDAY = _gumbel(2.15, 0.4952)

ZONES: Mapping[str, Zone] = {
    "lowland": Zone(
        annual_maximum=_gumbel(17.1, 0.5812), everyday=_INLAND_EVERYDAY, windy_share=0.871
    ),
    "coast": Zone(annual_maximum=_COAST_MAXIMUM, everyday=_gumbel(2.57, 0.4052), windy_share=0.907),
    # No everyday wind is printed for the mountains.
    "mountains": Zone(annual_maximum=_COAST_MAXIMUM, everyday=_INLAND_EVERYDAY, windy_share=0.871),
}

EQUIVALENT_LOWLAND = _gumbel(16.84, 0.4754)
"""The speed behind the source's reference wind load."""

_PRINTED = {
    "Białystok": (17.5, 0.6130),
    "Bielsko-Biała": (22.9, 0.3951),
    "Bydgoszcz": (18.7, 0.5942),
    "Chojnice": (19.5, 0.5403),
    "Gdańsk-Wrzeszcz": (20.7, 0.5780),
    "Gorzów Wlkp.": (16.9, 0.5140),
    "Jelenia Góra": (16.3, 0.7486),
    "Kalisz": (16.9, 0.7600),
    "Katowice": (13.6, 1.0586),
    "Kielce": (14.8, 0.9399),
    "Koszalin": (18.4, 0.6706),
    "Koło": (18.4, 0.6563),
    "Kołobrzeg": (16.5, 0.8159),
    "Kłodzko": (15.6, 0.7688),
    "Legnica": (17.2, 0.7519),
    "Lesko": (21.8, 0.4773),
    "Leszno": (16.1, 0.5684),
    "Lublin": (16.1, 1.0217),
    "Mikołajki": (16.4, 0.6732),
    "Mława": (18.6, 0.5783),
    "Nowy Sącz": (17.8, 0.6410),
    "Olsztyn": (15.6, 0.8986),
    "Opole": (18.9, 0.5046),
    "Ostrołęka": (16.0, 0.7902),
    "Poznań": (17.4, 0.7112),
    "Przemyśl": (17.9, 0.6336),
    "Rzeszów": (18.2, 0.7127),
    "Sandomierz": (15.2, 0.9077),
    "Siedlce": (18.4, 0.6390),
    "Suwałki": (18.3, 0.6391),
    "Szczecin": (17.2, 0.7042),
    "Szczecinek": (18.6, 0.5989),
    "Słubice": (16.1, 0.6889),
    "Tarnów": (15.9, 0.8473),
    "Terespol": (14.1, 1.0853),
    "Ustka": (21.3, 0.5603),
    "Warszawa": (18.6, 0.6893),
    "Wieluń": (14.3, 0.8578),
    "Wrocław": (19.0, 0.5944),
    "Włodawa": (15.6, 0.8877),
    "Zamość": (17.0, 0.7776),
    "Zielona Góra": (16.7, 0.8234),
    "Łódź": (16.9, 0.8566),
    "Świnoujście": (17.4, 0.6584),
}

STATIONS: Mapping[str, Gumbel] = {name: _gumbel(*pair) for name, pair in _PRINTED.items()}
