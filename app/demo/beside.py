"""The coast's studies, in a process beside the demo's.

Compiling is the largest part of a first demo, and holds the interpreter's lock. What this process
compiles, the demo finds on disk when it comes to the same kernels.
"""

import json
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow.csv
from pydantic import TypeAdapter

from gridward.app.core.garbage import collect_seldom
from gridward.app.demo import coast, network, studies
from gridward.app.demo.headlines import headlines, verdicts
from gridward.app.workspace import Workspace
from gridward.engine.errors import InputError
from gridward.schema.errors import StoreError
from gridward.schema.results.demo import Finding
from gridward.schema.results.users import User

_REFUSED = 3
_ANSWER = TypeAdapter(tuple[list[Finding], list[Finding]])


class Coast:
    """Until it is given a workspace, it touches none."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        self._process = process

    def fill(self, workspace: Workspace, folder: Path, *, is_new: bool) -> None:
        """Returns at once. The example files go into `folder`."""
        user = workspace._user and workspace._user.model_dump()
        assert self._process.stdin
        with suppress(OSError):  # it has ended, and `findings` will say why
            job = json.dumps([str(workspace.path), str(folder), user, is_new])
            print(job, file=self._process.stdin, flush=True)

    def findings(self) -> tuple[list[Finding], list[Finding]]:
        """Every verdict, and the headlines."""
        answer, said = self._process.communicate()
        if (status := self._process.returncode) == _REFUSED:
            raise StoreError(f"The cyclone coast was not finished. {json.loads(answer)}")
        if status:
            last_words = "".join(f": {line.rstrip('.')}" for line in said.splitlines()[-1:])
            raise StoreError(
                f"The cyclone coast was not finished (status {status}{last_words}). "
                "The other examples are stored. Run the demo again."
            )
        return _ANSWER.validate_json(answer)


@contextmanager
def coast_beside() -> Iterator[Coast]:
    pipe = subprocess.PIPE
    with TemporaryDirectory() as scratch:
        words = [sys.executable, "-P", "-c", f"from {__name__} import main; main()", scratch]
        process = subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=pipe, errors="replace")
        try:
            yield Coast(process)
        finally:
            if process.returncode is None:
                process.kill()
                process.communicate()


def _filled(scratch: Path) -> studies.Findings:
    written = coast.write_coast(scratch)  # while the demo makes the stores
    path, folder, user, is_new = json.loads(sys.stdin.readline())
    files = {kind: Path(shutil.copy(file, folder)) for kind, file in written.items()}
    workspace = Workspace(path)
    workspace._user = user and User(**user)
    workspace._publishes_each_change = False
    if is_new:
        _compile_ahead(workspace, scratch / "rehearsal")
    with workspace._store.held():
        findings = studies.of_coast(workspace, files)
    workspace._publish()
    return findings


def _compile_ahead(empty: Workspace, folder: Path) -> None:
    """Small studies of the kinds that the demo will run, in a workspace that is thrown away.

    They spare a first demo about a third of its time. If they fall out of step, no figure changes.
    """
    folder.mkdir()
    empty._store.copy_to(folder / empty._store.path.name, verify=False)
    workspace = Workspace(folder)
    workspace._publishes_each_change = False
    tables = network.network_tables()
    line, station = (tables[kind].to_pylist()[0] for kind in ("lines", "stations"))
    with workspace._store.held():
        for kind in ("stations", "storms", "lines", "towers", "winds"):
            pyarrow.csv.write_csv(tables[kind], file := folder / f"{kind}.csv")
            workspace.import_files(kind, file)
        workspace.line_risk(line["line_id"], station=station["station_id"])
        workspace.fleet_risk()
        studies.of_forecasts(workspace)
        workspace.plan(budget=100_000)
        workspace.grid_shed("rts24", out=["21"])


def main() -> None:
    collect_seldom()
    try:
        findings = _filled(Path(sys.argv[1]))
    except (InputError, StoreError) as error:
        print(json.dumps(str(error)))
        sys.exit(_REFUSED)
    said = _ANSWER.dump_python((verdicts(findings), headlines(findings)))
    print(json.dumps(said))  # as ASCII, whatever the pipe's encoding
