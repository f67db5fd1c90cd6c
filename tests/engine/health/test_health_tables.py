"""The built-in tables beside the workbook that their figures come from."""

import pytest
from python_calamine import CalamineWorkbook

from gridward.schema.health_tables import built_in_rows
from gridward.schema.tables.health import PARTS

# Its way out is an argument that earlier versions of the library refuse.
pytestmark = pytest.mark.filterwarnings("ignore:The default load_merged_cells")

GRADES = ("as_new", "minor", "some", "substantial")
EFFECTS = ("factor", "cap", "collar")
SITES = {
    "transformer": "Transformers",
    "breaker": "Switchgear",
    "tower": "Towers (Structure)",
    "line": "Towers (Conductor)",
}


def grouped(table, *keys):
    groups = {}
    for row in built_in_rows(table):
        groups.setdefault(tuple(row[key] for key in keys), []).append(row)
    return groups


def figures(rows, *names):
    return [tuple(float(row[name]) for name in names) for row in rows]


@pytest.fixture(scope="module")
def sheet(public_data):
    path = public_data / "condition" / "cnaim_tables.xlsx"
    with CalamineWorkbook.from_path(path) as book:
        yield lambda number: book.get_sheet_by_name(str(number)).to_python()


def test_every_item_has_the_four_grades_and_a_worse_one_never_scores_better():
    for (family, _), rows in grouped("grades", "family", "item").items():
        assert [row["grade"] for row in rows if row["grade"] != "high"] == [*GRADES]
        assert {row["part"] for row in rows} <= {*PARTS[family]}
        for effect in EFFECTS:
            assert figures(rows, effect) == sorted(figures(rows, effect))
        words = [word for row in rows for word in (row["grade"], *row["other_words"].split())]
        assert len(words) == len(set(words))


def test_each_item_has_the_rows_of_its_table_and_no_others(sheet):
    for (number,), rows in grouped("grades", "cnaim_table").items():
        *theirs, default = (tuple(row[-3:]) for row in sheet(number)[1:])
        assert {*theirs} <= {*figures(rows, *EFFECTS)} <= {*theirs, default}, number


def test_the_bands(sheet):
    ours = {name: rows for (name,), rows in grouped("lookups", "lookup").items()}

    def agree(name, column, keep=lambda row: True):
        header, *rows = sheet(ours[name][0]["cnaim_table"])
        at = header.index(column) if isinstance(column, str) else column
        bands = [(max(r[0], 0), r[at]) for r in rows if isinstance(r[0], float) and keep(r)]
        assert figures(ours[name], "lower_end", "value") == bands, name

    for family, column in SITES.items():
        agree(f"{family}_coast_km", column)
        agree(f"{family}_altitude_m", column)
        header, *rows, _ = sheet(24)
        theirs = [(row[0] - 1, row[header.index(column)]) for row in rows]
        assert figures(ours[f"{family}_corrosion"], "lower_end", "value") == theirs
    for name in ("moisture_state", "acidity_state", "breakdown_state", "oil_factor"):
        agree(name, 3, lambda row: "132" in row[4])
    for name in ("h2", "ch4", "c2h6", "c2h4", "c2h2"):
        agree(f"{name}_state", 3)
    agree("furan_factor", 3)
    agree("transformer_utilisation", 3, lambda row: "Utilisation" in row[2])
    agree("taps_per_day", 3, lambda row: "Taps" in row[2])


CONDUCTOR, TOWER = "132kV OHL (Tower Line) Conductor", "132kV Tower"
TRANSFORMER, BREAKER = "132kV Transformer (GM)", "132kV CB ({} Insulated Busbars)({}) (GM)"
CABLE, SHEATH = "132kV UG Cable ({})", "Aluminium sheath - Copper conductor"
# Each built-in row's place in table 20.
LIVES = {
    ("transformer", "main_unit"): (TRANSFORMER, "Transformer - Post 1980"),
    ("transformer", "tap_changer"): (TRANSFORMER, "Tapchanger"),
    ("transformer_before_1980", "main_unit"): (TRANSFORMER, "Transformer - Pre 1980"),
    ("breaker", "main_unit"): (BREAKER.format("Air", "OD"), ""),
    ("other", "main_unit"): (BREAKER.format("Air", "OD"), ""),
    ("breaker_indoor", "main_unit"): (BREAKER.format("Air", "ID"), ""),
    ("breaker_gas_insulated", "main_unit"): (BREAKER.format("Gas", "OD"), ""),
    ("tower", "steelwork"): (TOWER, "Steelwork"),
    ("tower", "paint"): (TOWER, "Paint System - Galvanising"),
    ("tower", "foundation"): (TOWER, "Foundation - Fully Encased Concrete"),
    ("tower_on_grillage", "foundation"): (TOWER, "Foundation - Earth Grillage"),
    ("line", "conductor"): (CONDUCTOR, "ACSR - non-greased"),
    ("line", "fittings"): ("132kV Fittings", ""),
    ("line_greased_acsr", "conductor"): (CONDUCTOR, "ACSR - greased"),
    ("line_aaac", "conductor"): (CONDUCTOR, "AAAC"),
    ("line_copper", "conductor"): (CONDUCTOR, "Cu"),
    ("cable", "main_unit"): (CABLE.format("Non Pressurised"), SHEATH),
    ("cable_oil", "main_unit"): (CABLE.format("Oil"), SHEATH),
    ("cable_gas", "main_unit"): (CABLE.format("Gas"), SHEATH.replace("Copper", "Aluminium")),
}
# By model or part: how its row of table 21 ends.
RATES = {
    "transformer": "132kV Transformer",
    "breaker": "132kV CBs",
    "other": "132kV CBs",
    "tower": "Towers",
    "conductor": "OHL Conductor",
    "fittings": "Fittings",
    "cable": "Non Pressurised Cable",
    "cable_oil": "(Oil))",
    "cable_gas": "(Gas))",
}


def test_the_lives_rates_and_final_shares(sheet):
    lives = {(row[0], row[1]): row[2] for row in sheet(20)}
    final = {row[0]: row[3] for row in sheet(218)}
    final |= {TRANSFORMER: final["132kV Transformer"], "132kV Fittings": 0}  # they end no line
    for row in built_in_rows("models"):
        place = LIVES[row["model"], row["part"]]
        assert float(row["normal_life_years"]) == lives[place], place
        if row["painted_life_years"]:
            assert float(row["painted_life_years"]) == lives[TOWER, "Paint System - Paint"]
        if row["k_percent"]:
            ending = RATES.get(row["model"]) or RATES[row["part"]]
            (theirs,) = (each[1:] for each in sheet(21) if each[0].endswith(ending))
            assert [float(row["k_percent"]), 1.087, 4] == theirs, place
            assert float(row["final_percent"]) == final[place[0]], place
