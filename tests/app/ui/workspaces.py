"""Small files for the tests of the pages."""

MARKED_UP = "**b** [x](y) :red[r] :smile: $a$ www.a.test <b>h</b> -> :material/home:"


def towers_csv(line_id, count, condition="corroded"):
    rows = [
        f"{line_id},T{n},{n},{'suspension' if n % 3 else 'anchor'},{condition},90"
        for n in range(count)
    ]
    return "\n".join(["line_id,tower_id,position,role,condition,bearing_deg", *rows, ""])


def import_text(workspace, kind, text):
    file = workspace.path / f"own-{kind}.csv"
    file.write_text(text, "utf-8")
    return workspace.import_files(kind, file)
