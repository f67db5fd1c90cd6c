"""The 19 Greek coastal sites of Bilionis et al., each with a mast."""

import pyarrow as pa

_PUBLISHER = (
    "D. Bilionis et al., Performance-based wind assessment of steel lattice telecommunication "
    "towers in coastal regions of Greece, from records of the National Observatory of Athens"
)
_CAVEAT = (
    "Positions are approximate: those of the town or islet, as the source prints none. Each "
    "Gumbel distribution rests on only 6 to 13 years."
)

# The printed Gumbel location and scale in m/s, then an approximate latitude and longitude.
_SITES = {
    "Aegina": (14.05, 1.54, 37.75, 23.43),
    "Alexandroupoli": (11.56, 3.37, 40.85, 25.87),
    "Athens": (10.70, 0.45, 37.98, 23.73),
    "Embonas": (21.69, 1.39, 36.23, 27.86),
    "Finokalia": (34.05, 5.40, 35.34, 25.67),
    "Kattavia": (16.93, 0.92, 35.95, 27.77),
    "Kerkyra": (10.10, 0.81, 39.62, 19.92),
    "Lefkada": (22.49, 2.85, 38.83, 20.71),
    "Lindos": (18.37, 1.52, 36.09, 28.09),
    "Monemvasia": (18.32, 1.78, 36.69, 23.05),
    "Mykonos": (23.69, 1.41, 37.45, 25.33),
    "Naxos": (25.80, 1.94, 37.10, 25.38),
    "Parga": (12.05, 2.69, 39.29, 20.40),
    "Paximada": (31.82, 3.57, 37.96, 24.39),
    "Rhodes": (12.84, 0.95, 36.44, 28.22),
    "Samothraki": (18.93, 2.52, 40.47, 25.52),
    "Vartholomio": (10.41, 0.89, 37.86, 21.21),
    "Zagora": (10.46, 1.58, 39.44, 23.10),
    "Zakynthos": (8.72, 0.97, 37.78, 20.90),
}


def mast_tables() -> dict[str, pa.Table]:
    """By import kind."""
    columns = ("gumbel_loc_ms", "gumbel_scale_ms", "latitude", "longitude")
    shared = {"wind_zone": "coastal", "publisher": _PUBLISHER, "caveat": _CAVEAT}
    rows = [
        {"mast_id": site, **dict(zip(columns, figures, strict=True)), **shared}
        for site, figures in _SITES.items()
    ]
    return {"masts": pa.Table.from_pylist(rows)}
