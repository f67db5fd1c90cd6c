"""Runs each `bench_NAME.py`, or those named: `make bench ONLY=line`."""

import importlib
import sys
from pathlib import Path

available = sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)
missed = 0
for name in sys.argv[1:] or available:
    print(f"== {name}")
    for figure in importlib.import_module(f"tests.benchmarks.bench_{name}").figures():
        print(figure, flush=True)
        missed += not figure.met
sys.exit(f"{missed} targets missed" if missed else 0)
