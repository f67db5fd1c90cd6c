"""Other tools, each in an environment of its own, as their pins conflict with ours."""

import subprocess
import sys
from pathlib import Path


def python_with(name, *requirements):
    environment = Path(__file__).parents[2] / "build" / name
    python = environment / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", *requirements], check=True)
    return python
