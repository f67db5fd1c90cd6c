import doctest
import importlib
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
MODULES_WITH_EXAMPLES = sorted(
    ".".join(("gridward", *path.relative_to(ROOT).with_suffix("").parts)).removesuffix(".__init__")
    for layer in ("schema", "etl", "engine", "app")
    for path in (ROOT / layer).rglob("*.py")
    if ">>> " in path.read_text(encoding="utf-8")
)


@pytest.mark.parametrize("name", MODULES_WITH_EXAMPLES)
def test_examples_give_what_they_show(name):
    failed, attempted = doctest.testmod(importlib.import_module(name))
    assert attempted > 0
    assert failed == 0
