"""What the acceptance tests of reliability and substations have in common."""

import csv
from pathlib import Path

import pytest

PUBLISHED = Path(__file__).parents[2] / "acceptance" / "published"


def near(value):
    return pytest.approx(value, rel=1e-5)


def published(name):
    with (PUBLISHED / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))
