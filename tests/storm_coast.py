"""A short line, and a cyclone that crosses it: alone, and as one of two members."""

TOWERS = (
    "line_id,tower_id,position,latitude,longitude",
    *(f"L,T{n},{n},20.05,{86.2 + n / 300:.4f}" for n in range(1, 7)),
)
ENSEMBLE = (
    "storm_id,member,time,latitude,longitude,wind_1min_ms",
    *(
        f"{storm},{member},2030-05-0{day}T00:00Z,{17 + 2 * day},{east},50"
        for storm, member, east in (("alone", "", 86), ("both", "near", 86), ("both", "far", 90))
        for day in (1, 2)
    ),
)
