"""The process that fills the demo's coast ends with the demo, and its failure is told."""

import pytest

from gridward.app import InputError, StoreError
from gridward.app.demo.beside import coast_beside


def test_it_ends_when_the_demo_is_refused():
    with pytest.raises(InputError), coast_beside() as coast:
        raise InputError("The workspace holds data of your own.")

    assert coast._process.returncode is not None


def test_its_death_is_an_error_with_a_way_out(workspace, tmp_path):
    with coast_beside() as coast:
        coast._process.kill()
        coast._process.wait()
        coast.fill(workspace, tmp_path, is_new=True)

        with pytest.raises(StoreError, match="Run the demo again"):
            coast.findings()


@pytest.mark.thorough
def test_its_refusal_reaches_the_user(workspace, tmp_path):
    workspace.path = tmp_path / "gone"
    with coast_beside() as coast:
        coast.fill(workspace, tmp_path, is_new=False)

        with pytest.raises(StoreError, match="not a Gridward workspace"):
            coast.findings()
