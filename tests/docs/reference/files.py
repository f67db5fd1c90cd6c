"""Every kind of file, with its columns, their values and their other headers."""

from collections import Counter, defaultdict
from functools import cache

from gridward.etl.kinds import STORED_KINDS
from gridward.etl.kinds.register import ASSETS
from gridward.etl.reading.units import unit_of
from tests.docs.reference.markdown import GENERATED, codes, link, page, plain, span, table

INTRODUCTION = f"""\
# Kinds of file

{GENERATED}
`gridward import KIND FILE` loads one, and `gridward template KIND` writes an example.
[Reading files](reading-files.md) has the rules for headers, units and dates, and
[those of single kinds](reading-files.md#rules-of-single-kinds).

A column in **bold** is required. In one marked †, [a bad value](reading-files.md#bad-values) costs
only itself, and not its row. Values in other units are converted, and the range holds after that.
An abbreviation marked ° counts only where its unit is given. `grid-buses`, `grid-branches` and
`grid-units` load only together, as the tables of [a grid](network-formats.md#grids).
"""
HEADER = ("Column", "Values", "Meaning", "Also read from")


def stored_name(kind, column):
    return {ours: name for name, ours in kind.file_names.items()}.get(column.name, column.name)


def stored_columns():
    """By view and kind, the name in SQL and the meaning of each column that its files can have."""
    found = defaultdict(dict)
    for name, kind in sorted(STORED_KINDS.items()):
        found[kind.table.view_name()][name] = [
            (stored_name(kind, c), meaning(kind, c)) for c in kind.columns
        ]
    return found


def meaning(kind, column):
    """A column that neither has help nor is stored describes the row's asset."""
    name = stored_name(kind, column)
    if column.help or name in kind.table.model_fields:
        return column.help or kind.table.model_fields[name].description
    assert name in ASSETS.table.model_fields, f"{kind.name}: give the column {name} its help"
    return "For an asset that is derived from this file, as in [assets](#assets)."


def values(column):
    if column.codes:
        return "; ".join(map(_with_spellings(column), column.codes))
    unit = unit_of(column)
    parts = [span(column.minimum, column.maximum), unit.name if unit else ""]
    word = {"integer": "whole number", "flag": "yes or no"}.get(column.type, column.type)
    return " ".join(filter(None, parts)) or ("date" if column.partial_dates else word)


def _with_spellings(column):
    def spelt(code):
        others = [word for word, ours in column.code_synonyms.items() if ours == code != word]
        return f"`{code}`" + (f" ({', '.join(others)})" if others else "")

    return spelt


def marked(column):
    name = f"**`{column.name}`**" if column.required else f"`{column.name}`"
    return name + " †" * bool(column.dispensable or column.dispensable_beside)


def described(kind, column):
    headers = [*column.synonyms, *(f"{short}°" for short in column.abbreviations)]
    return (
        plain(values(column)),
        plain(meaning(kind, column)),
        plain(", ".join(dict.fromkeys(headers))),
    )


@cache
def common_columns():
    """By name, the commonest description that several kinds have."""
    counts = Counter(
        (column.name, described(kind, column))
        for kind in STORED_KINDS.values()
        for column in kind.columns
    )
    return dict(each for each in sorted(counts, key=counts.get) if counts[each] > 1)


def rows_of(kind):
    common = [c for c in kind.columns if common_columns().get(c.name) == described(kind, c)]
    rows = [(marked(c), *described(kind, c)) for c in kind.columns if c not in common]
    if not common:
        return rows
    row = (", ".join(map(marked, common)), "", "See [the common columns](#common-columns).", "")
    return [row, *rows] if any(column.required for column in common) else [*rows, row]


def rules(kind):
    ours = {column.name for column in kind.columns}
    unit = [kind.file_names.get(name, name) for name in kind.unit]
    if kind.group:
        shared = codes(name for name in unit if name in ours) or "`grid_id`"
        yield f"A file replaces all rows of its {shared} together."
    elif ours.issuperset(unit):
        yield f"A row is known by {codes(unit)}."
    if stem := kind.from_stem:
        yield f"Without `{kind.file_names.get(stem, stem)}`, the file's stem stands for it."
    if kind.keeps_other_columns:
        yield "Further columns are kept in `other_columns`."
    renamed = [f"`{ours}` as `{name}`" for name, ours in kind.file_names.items() if name != ours]
    yield f"In SQL it is `{kind.table.view_name()}`{', with ' * bool(renamed)}{', '.join(renamed)}."


def files_text():
    kinds = dict(sorted(STORED_KINDS.items()))
    blocks = [INTRODUCTION, ", ".join(map(link, kinds))]
    for name, kind in kinds.items():
        blocks += [
            f"## {name}",
            " ".join([plain(kind.table.__doc__), *rules(kind)]),
            table(HEADER, rows_of(kind)),
        ]
    common = [(f"`{name}`", *cells) for name, cells in sorted(common_columns().items())]
    return page(*blocks, "## Common columns", table(HEADER, common))
