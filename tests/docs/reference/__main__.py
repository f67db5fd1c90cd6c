"""Writes the generated pages anew: `make reference`."""

import tempfile

from gridward.app import Workspace
from tests.docs.pages import DOCS
from tests.docs.reference import generated

with tempfile.TemporaryDirectory() as folder:
    for name, text in generated(Workspace.create(folder)).items():
        (DOCS / "reference" / name).write_text(text, encoding="utf-8")
