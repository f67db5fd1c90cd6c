"""The parts of a document as HTML, and the one file that holds them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from xml.etree import ElementTree
from zlib import crc32

import vl_convert

from gridward.app.export.labels import printable
from gridward.app.export.references import in_titles
from gridward.app.report import wording
from gridward.app.report.document import Column, Figure, Picture, Remark, Table
from gridward.app.report.wording import escaped, shown

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_COMMAND = re.compile(r"`(gridward [\w -]+)`")
_CHECKSUM = re.compile(r"[0-9a-f]{32,}")
_SPARE_DIGITS = re.compile(r"(?<=\.\d\d)\d+")
_MOST_REMARKS = 60
_MOST_ROWS_ON_ONE_PAGE = 11
_LONGEST_UNBROKEN = 24
_FEW_COLUMNS, _MANY_COLUMNS = 3, 9


def file_html(title: str, body: Iterable[str], *, caution: str = "", style: str = "") -> str:
    """With no script and no request to anywhere. `caution` and `style` are never a user's text."""
    style = files(__package__).joinpath("page.css").read_text("utf-8") + style
    if caution:  # on every printed page, since pages get passed on alone
        style += f'@page {{ @bottom-left {{ content: "{caution}"; font: 8pt sans-serif }} }}'
    head = (
        '<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escaped(title)}</title>\n<style>\n{style}</style>"
    )
    lines = ["<!doctype html>", '<html lang="en">', "<head>", head, "</head>", "<body>", *body]
    return "\n".join([*filter(None, lines), "</body>", "</html>", ""])


def content_html(parts: Iterable[Picture | Table | str]) -> Iterator[str]:
    for part in parts:
        if isinstance(part, str):
            yield f"<p>{prose(part)}</p>"
        else:
            yield table_html(part) if isinstance(part, Table) else picture_html(part)


def prose(text: str) -> str:
    return _COMMAND.sub(r"<code>\1</code>", escaped(in_titles(text)))


def remarks_html(remarks: Sequence[Remark]) -> str:
    items = []
    for remark in remarks[:_MOST_REMARKS]:
        label = remark.label and f'<span class="label">{remark.label}</span> '
        where = remark.sections and f" <small>{wording.numbered(remark.sections)}</small>"
        items.append(f"<li>{label}{prose(remark.text)}{where or ''}</li>")
    if (more := len(remarks) - _MOST_REMARKS) > 0:
        items.append(f"<li><b>The workbook has {more:,} more.</b></li>")
    return f"<ul>{''.join(items)}</ul>"


def figures_html(figures: Sequence[Figure]) -> str:
    boxes = []
    for figure in figures:
        if figure.value is not None:
            value, unit, note = map(escaped, wording.figure_text(figure))
            boxes.append(
                f"<div><dt>{escaped(figure.name)}</dt><dd><b>{value}</b> {unit}</dd>"
                f'<dd class="note">{note}</dd></div>'
            )
    across = "" if len(boxes) % 4 == 0 else " three"
    return f'<dl class="figures{across}">{"".join(boxes)}</dl>' if boxes else ""


def picture_html(picture: Picture) -> str:
    note = escaped(f"{picture.note} {picture.key}")
    caption = f"{escaped(wording.caption(picture))}<small>{note}</small>"
    return f"<figure><figcaption>{caption}</figcaption>{svg_of(picture)}</figure>"


def svg_of(picture: Picture) -> str:
    """With its title as its text alternative. It scales with the page."""
    spec = picture.spec | {"config": picture.spec["config"] | {"aria": False}}
    drawn = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
    svg, own = ElementTree.fromstring(printable(drawn)), f"{crc32(drawn.encode()):x}-"
    svg.attrib = {"viewBox": svg.attrib["viewBox"], "role": "img"}
    svg.set("aria-label", printable(picture.title))
    for element in svg.iter():
        element.tag = element.tag.rpartition("}")[2]
        for name, value in list(element.items()):
            # Every drawing numbers its clips and gradients from the same start.
            if name == "id" or value.startswith("url(#"):
                element.set(name, own + value if name == "id" else value.replace("#", f"#{own}"))
            elif name in ("d", "transform"):
                element.set(name, _SPARE_DIGITS.sub("", value))
    return ElementTree.tostring(svg, encoding="unicode")


def table_html(table: Table) -> str:
    if not (count := min(len(table), table.most_shown)):
        return ""
    columns = [column for column in table.filled if not column.is_detail]
    notes = [table.note]
    if any(column.ends for column in columns):
        notes.append(f"In brackets is the {wording.level(table.confidence)}.")
    if count < len(table):
        notes.append(f"These are the first {count} of {len(table):,} rows. The workbook has all.")
    note = escaped(" ".join(filter(None, notes)))
    headings = "".join(
        f'<th scope="col" class="{_kind(column)}">{escaped(column.heading)}</th>'
        for column in columns
    )
    rows = "\n".join(
        f"<tr>{''.join(_cell(column, row) for column in columns)}</tr>" for row in range(count)
    )
    shape = " whole" * (count <= _MOST_ROWS_ON_ONE_PAGE)
    shape += " wide" * (len(columns) >= _MANY_COLUMNS)
    shape += " narrow" * (len(columns) <= _FEW_COLUMNS)
    return (
        f'<div class="table{shape}"><table>'
        f"<caption>{escaped(table.title)}<small>{note}</small></caption>\n"
        f"<thead><tr>{headings}</tr></thead><tbody>\n{rows}</tbody></table></div>"
    )


def _kind(column: Column) -> str:
    return "number" if column.is_numeric else "words"


def _cell(column: Column, row: int) -> str:
    text, kind = shown(column.values[row], column.form), _kind(column)
    if kind == "words":
        kind = "short" if len(text) <= _LONGEST_UNBROKEN else "text"
        kind = "checksum" if _CHECKSUM.fullmatch(text) else kind
    content = prose(text)
    if column.ends and (ends := wording.span(*(shown(e[row], column.form) for e in column.ends))):
        content += f" <small>({ends})</small>"
    return f'<td class="{kind}">{content}</td>'
