"""Headers that mean the same in several kinds of file."""

STATION = ("station", "station number", "station code", "station no", "site id", "stn")
LINE = ("line", "line code", "line number", "circuit", "circuit id")
SUBSTATION = ("substation", "substation code", "station", "site")
PLACE = {"latitude": ("lat",), "longitude": ("lon", "long", "lng")}
SERVICE = {
    "commissioned": (
        "commissioning date",
        "date commissioned",
        "in service",
        "in service date",
        "installed",
        "installation date",
        "install date",
        "year built",
    ),
    "retired": ("decommissioned", "retirement date", "date retired", "decommissioning date"),
}
