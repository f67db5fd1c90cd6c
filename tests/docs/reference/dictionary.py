"""The data dictionary, from the SQL comments of a store."""

from itertools import groupby

from gridward.schema.results import result_types
from tests.stored import rows

PROVENANCE = ("load_id", "file", "row_number")
INTRODUCTION = """\
# Data dictionary

Generated from the store's SQL comments by `make reference`. The view `data_dictionary` has the
same, and the columns of the studies' views too. Each view of imported rows also has the `load_id`,
`file` and `row_number` that its row came from. A column described above is not described again.
"""


def dictionary_text(workspace):
    listed = rows(
        workspace,
        """SELECT table_name, table_meaning, column_name, data_type, meaning FROM data_dictionary
        WHERE NOT starts_with(table_name, 'raw_') ORDER BY table_name, column_index""",
    )
    generated = {
        f"{r.study}_{name}" for r in result_types().values() for name in ("results", *r.row_types())
    }
    sections, studies, seen = [], [], set()
    for (table, meaning), group in groupby(listed, key=lambda row: row[:2]):
        columns = [row[2:] for row in group]
        if table in generated:
            studies.append(f"| `{table}` | {meaning.split(' Joins ')[0].split(' The latest')[0]} |")
            continue
        if tuple(name for name, *_ in columns[-3:]) == PROVENANCE:
            columns = columns[:-3]
        shared = [f"`{column[0]}`" for column in columns if column in seen]
        lines = [
            f"| `{name}` | {sql_type.lower()} | {text.replace('|', chr(92) + '|')} |"
            for name, sql_type, text in columns
            if (name, sql_type, text) not in seen
        ]
        seen.update(columns)
        also = f" As above: {', '.join(shared)}." if shared else ""
        header = "\n\n| Column | Type | Meaning |\n|---|---|---|\n" if lines else ""
        sections.append(f"## {table}\n\n{meaning}{also}{header}" + "\n".join(lines))
    results = "## Studies\n\n| View | Holds |\n|---|---|\n" + "\n".join(studies)
    return "\n\n".join([INTRODUCTION.rstrip(), *sections, results]) + "\n"
