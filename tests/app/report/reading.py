"""Reading a written report back, with parsers that know nothing of how it was made."""

import io
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.source, self.tags, self.attributes, self._pieces = source, set(), [], []
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes
        self._pieces.append(" " * (tag not in ("code", "b")))

    def handle_data(self, data):
        self._pieces.append(data)

    @property
    def text(self):
        return " ".join("".join(self._pieces).split())


class Book:
    def __init__(self, content):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.sheets = {
            name: book.get_sheet_by_name(name, load_merged_cells=False).to_python()
            for name in book.sheet_names
        }
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}

    def table(self, name):
        headings, *rows = self.sheets[name][2:]
        return {heading: [row[place] for row in rows] for place, heading in enumerate(headings)}

    def figure(self, name):
        """Its value and the ends of its interval."""
        row = next(row for row in self.sheets["Summary"] if row[0] == name)
        return row[1], row[3], row[4]

    def elements(self, folder, tag):
        trees = [ElementTree.fromstring(xml) for name, xml in self.parts.items() if folder in name]
        return [found for tree in trees for found in tree.iterfind(f".//{{*}}{tag}")]


def written(workspace, folder, **options):
    files = [folder / "report.html", folder / "report.xlsx"]
    answer = workspace.report(files, **options)
    assert not answer.failed, answer.sections
    return answer, Page(files[0].read_text("utf-8")), Book(files[1].read_bytes())
