"""An option that can have no effect must not seem to have worked."""

import pytest

from gridward.app import InputError


def test_they_are_refused_or_warned_of(workspace):
    def warnings(**options):
        return " ".join(workspace.grid_sri("rts24", **options).warnings)

    assert "did nothing: gust factor" in warnings(peak_ms=25, hour=0, gust_factor=1.5)
    assert "multiplier did nothing" in warnings(probability={"21": 0.1}, wind_multiplier=1.2)
    with pytest.raises(InputError, match="Only the reduced method"):
        warnings(probability={"21": 0.1}, reduce_to=3)
    with pytest.raises(InputError, match="between storms"):
        workspace.grid_storm("rts24", peak_ms=40, calm_hours=5)
