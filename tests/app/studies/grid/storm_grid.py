"""A small grid in two regions, whose two parallel circuits hang on one stored line."""

from functools import cache

from tests.stored import REFERENCE_TOWERS

_GRID = {
    "buses": (
        "bus_id,load_mw,region,latitude,longitude",
        "plant,0,west,50,8",
        "town,60,west,50,8.2",
        "village,20,east,50,9",
        "farm,5,east,50,9.1",
    ),
    "branches": (
        "branch_id,from_bus,to_bus,reactance_pu,rating_mw,kind,length_km",
        "1,plant,town,0.1,100,overhead,2",
        "2,plant,town,0.1,100,overhead,2",
        "3,town,village,0.1,100,overhead,60",
        "4,village,farm,0.1,100,overhead,",
        "5,village,farm,0.1,100,cable,7",
    ),
    "units": ("unit_id,bus_id,max_mw", "G,plant,200"),
    "links": ("branch_id,line_id", "1,L", "2,L"),
}
_FILES = {
    "stations": ("station_id,latitude,longitude", "W,50,8.1", "E,50,9.8", "Own,40,0"),
    "lines": ("line_id,station_id", "L,Own"),
    "towers": REFERENCE_TOWERS,
    "weather": (
        "station_id,time,wind_speed_ms,wind_direction_deg,height_m,averaging_minutes",
        *(
            f"W,2020-02-{day}T{hour:02}:00Z,{speed},0,20,60"
            for day in (10, 12)
            for hour, speed in ((0, 10), (1, 36), (2, 20), (3, 50))
        ),
        *(f"E,2020-02-10T{n // 6:02}:{n % 6}0Z,{20 + n},0,10,10" for n in range(18)),
        *(f"Own,2020-02-10T0{hour}:00Z,{speed},30,10,10" for hour, speed in ((0, 23), (2, 21))),
    ),
    "grid-winds": (
        "storm_id,hour,region,bus_id,branch_id,wind_speed_ms,wind_direction_deg",
        *(f"gale,{hour},west,,,{speed},0" for hour, speed in ((0, 18), (2, 24))),
        "gale,1,,village,,33,",
        "gale,3,,,4,45,",
        "gale,0,south,,,50,",
    ),
    "winds": (
        "storm_id,station_id,line_id,tower_id,time,wind_speed_ms,wind_direction_deg",
        "forecast,W,,,2030-01-01T06:00Z,35,0",
        "forecast,W,,,2030-01-01T09:00Z,12,0",
        "forecast,,L,T1,2030-01-01T07:00Z,25,10",
        "forecast,,L,T6,2030-01-01T08:00Z,22,",
    ),
    "outages": (
        "asset_id,start,end",
        "L,2018-01-01T00:00Z,2018-01-01T04:00Z",
        "L,2019-01-01T00:00Z,2019-01-01T08:00Z",
    ),
}


@cache
def storm_workspace(new_workspace):
    """Shared: whoever changes its inputs must use names of their own."""
    workspace = new_workspace()
    workspace._publishes_each_change = False
    folder = workspace.path / "small"
    folder.mkdir()
    for kind, rows in _FILES.items():
        (file := workspace.path / f"{kind}.csv").write_text("\n".join(rows))
        workspace.import_files(kind, file, strict=True)
    for name, rows in _GRID.items():
        (folder / f"{name}.csv").write_text("\n".join(rows))
    workspace.import_files("grid", folder, strict=True)
    return workspace
