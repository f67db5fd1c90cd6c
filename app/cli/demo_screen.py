"""What `gridward demo` shows a person: one screen, and where to go next."""

import os
import shlex
import subprocess
import textwrap
from pathlib import Path

from gridward.app.core.remarks import IMPLAUSIBLE
from gridward.schema.results.demo import Demo

_COLUMNS = 80
_IMPLAUSIBLE = (
    "Warning: The reference line is a published example, whose towers fall far more often than "
    "real ones. Its own results say so."
)


def screen(demo: Demo) -> str:
    width = max(len(each.example) for each in demo.main_findings)
    main, coast = _as_typed(demo.workspace), _as_typed(demo.coast_workspace)
    steps = {
        f"{main} ui": "the web app, with every result",
        f"{main} line compare reference": "one study, with its warnings",
        f"{coast} fleet risk": "the coast's yearly risk",
        f"{main} status": "what the workspace holds",
    }
    longest = max(map(len, steps))
    is_implausible = any(each.code == IMPLAUSIBLE for each in demo.diagnostics)
    parts = [
        ["The demo is ready. Its data are synthetic, stand-ins or published test cases."],
        [f"{each.example:{width}}  {each.finding}" for each in demo.main_findings],
        textwrap.wrap(_IMPLAUSIBLE * is_implausible, _COLUMNS),
        ["Next:", *(f"  gridward -w {step:{longest}}  # {why}" for step, why in steps.items())],
    ]
    return "\n\n".join("\n".join(lines) for lines in parts if lines)


def _as_typed(folder: str) -> str:
    path, here = Path(folder), Path.cwd().resolve()
    words = [str(path.relative_to(here) if path.is_relative_to(here) else path)]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
