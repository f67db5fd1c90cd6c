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


def with_two_lines(workspace):
    """Lines A and B in a stated climate. Only A has people on record."""
    towers = towers_csv("A", 4) + towers_csv("B", 4).partition("\n")[2]
    import_text(workspace, "towers", towers)
    import_text(workspace, "stations", "station_id,gumbel_loc_ms,gumbel_scale_ms\nS,17,2\n")
    import_text(workspace, "lines", "line_id,station_id,people_served\nA,S,20000\nB,S,\n")
    return workspace
