"""A real national fleet on a real windy record: Odisha's 41,814 towers, and Helgoland's winds."""

import subprocess
from pathlib import Path

from tests.benchmarks.released import gridward

OPTIONS = "--station", "2115", "--default-people", "50000"


def load(folder, data, *, released=False):
    winds = sorted(Path(data, "weather/dwd_hourly_wind").glob("*02115*.zip"))
    towers = Path(data, "towers/odisha/towers.csv")
    for words in (["init"], ["import", "towers", towers], ["import", "weather", *winds]):
        subprocess.run(gridward(folder, *words, released=released), check=True, capture_output=True)
