import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public_data():
    """The folder of real public files, which are not ours to ship."""
    folder = os.environ.get("GRIDWARD_PUBLIC_DATA")
    if not folder:
        pytest.skip("set GRIDWARD_PUBLIC_DATA to the folder of public data files")
    return Path(folder)
