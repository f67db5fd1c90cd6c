"""The data dictionary, from the SQL comments of a store. Each column is described once."""

import re
from itertools import groupby

from gridward.schema.results import result_types
from tests.docs.reference.files import stored_columns
from tests.docs.reference.markdown import codes, link, page, plain, table
from tests.stored import rows

PROVENANCE = ("load_id", "file", "row_number")
INTRODUCTION = """\
# Data dictionary

Generated from the store's SQL comments by `make reference`. The view `data_dictionary` has the type
and meaning of every column, those of the studies' views included. This page describes each column
once, and leaves those that come from a file to [the kinds of file](files.md).
"""
IMPORTED = """\
## Imported rows

A view of imported rows has the columns of its kind of file. It also has the `load_id`, `file` and
`row_number` that each row came from. These views differ in nothing else: {}.
"""
STUDIES = """\
## Studies

A study has a view of its main figures, in bold here, and one for each of its tables. Each holds the
latest run with each set of choices. This query explains the columns of any of them:

```sql
SELECT column_name, meaning FROM data_dictionary WHERE table_name = 'plan_work'
```
"""
# A view goes under the first title whose pattern it matches.
TOPICS = {
    "Assets and outages": r"register|outages|\w+_(rates|details)|(asset|log|line|health)_\w+",
    "Weather and storms": r"cyclones|imported_storms|station_records|(grid_)?winds",
    "Results and pinned reports": r"basis|questions|results|(result|pinned)_\w+",
    "Loads and edits": r"audit_trail|edits|loads|load_\w+|quarantine|rejected_rows|sources",
    "Refreshes and alerts": r"alert\w+|outbox|refresh\w+|source_files|standing_runs",
    "The rest": r"\w+",
}
HEADER = ("View or column", "Type", "Meaning")


def views_of(workspace):
    """By name, each view's meaning and its columns."""
    listed = rows(
        workspace,
        """SELECT table_name, table_meaning, column_name, lower(data_type), meaning
        FROM data_dictionary WHERE NOT starts_with(table_name, 'raw_')
        ORDER BY table_name, column_index""",
    )
    return {
        view: (meaning, [row[2:] for row in group])
        for (view, meaning), group in groupby(listed, key=lambda row: row[:2])
    }


def cells(columns):
    return [(f"`{name}`", sql_type, plain(text)) for name, sql_type, text in columns]


def imported_rows(views, homes):
    """The columns of each imported view that its files lack, and the reverse."""
    alike, listed = [], []
    for view, kinds in sorted(stored_columns().items()):
        columns = views.pop(view)[1]
        from_files = {column for each in kinds.values() for column in each}
        homes[view] = set(columns)
        further = [c for c in columns if c[::2] not in from_files and c[0] not in PROVENANCE]
        unstored = sorted({name for name, _ in from_files} - {name for name, *_ in columns})
        if not (further or unstored):
            alike.append(f"[`{view}`](files.md#{next(iter(kinds))})")
            continue
        about = f"The columns of {' and '.join(link(kind, 'files.md') for kind in kinds)}"
        about += f", less {codes(unstored)}" * bool(unstored) + (", and:" if further else ".")
        listed += [(f"**`{view}`**", "", about), *cells(further)]
    return [IMPORTED.format(", ".join(alike)), table(HEADER, listed)]


def rows_of(view, meaning, columns, homes):
    """`homes` has the columns that each view describes. Those that share most come first."""
    about, own = plain(meaning), columns
    while any(overlaps := [described.intersection(own) for described in homes.values()]):
        home, shared = max(zip(homes, overlaps, strict=True), key=lambda pair: len(pair[1]))
        about += f" As in `{home}`: {codes(column[0] for column in own if column in shared)}."
        own = [column for column in own if column not in shared]
    homes[view] = set(own)
    return [(f"**`{view}`**", "", about), *cells(own)]


def studies(views):
    listed = []
    for result in sorted(result_types().values(), key=lambda result: result.study):
        for name in ("results", *result.row_types()):
            meaning = views.pop(f"{result.study}_{name}")[0]
            view = f"`{result.study}_{name}`"
            holds = plain(meaning.split(" Joins ")[0].split(" The latest")[0])
            holds = holds or plain(result.row_types()[name].__doc__ or "")
            listed.append((f"**{view}**" if name == "results" else view, holds))
    return table(("View", "Holds"), listed)


def dictionary_text(workspace):
    views, homes = views_of(workspace), {}
    last = [STUDIES, studies(views)]
    contents = ", ".join(map(link, ["Imported rows", *TOPICS, "Studies"]))
    blocks = [INTRODUCTION, contents, *imported_rows(views, homes)]
    for title, pattern in TOPICS.items():
        # Shorter names first, as `results` should describe a column before `result_uses` does.
        names = sorted((view for view in views if re.fullmatch(pattern, view)), key=len)
        described = {view: rows_of(view, *views.pop(view), homes) for view in names}
        listed = [row for view in sorted(names) for row in described[view]]
        blocks += [f"## {title}", table(HEADER, listed)]
    return page(*blocks, *last)
