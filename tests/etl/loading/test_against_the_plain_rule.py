"""Random work on a workspace, beside the same work on a plain model of the rule."""

import json
import random
import re
import shutil

import pytest

from gridward.app import InputError, Workspace
from gridward.schema.sql import fetch_rows
from gridward.schema.store import utc_now
from tests.app.services.maintenance.workspaces import configure, copied, value, write
from tests.etl.loading.plain_rule import PlainStore
from tests.stored import column

KEYS = "ABCDE"
COLUMNS = {"manufacturer": "pq", "serial_number": "rs", "health": "tu"}
ENTRIES = [("assets", "register", "replace = true", 'name = "register"'), ("assets", "fixes")]
HAND_FILES = ["first", "second"]


class Trial:
    def __init__(self, workspace, seed):
        self.workspace, self.draw, self.model = workspace, random.Random(seed), PlainStore()
        self.entries, self.step = list(ENTRIES), 0
        self.paths, self.first_names, self.pending = {}, {}, {}
        configure(workspace, *self.entries, backups_kept=0)

    def some_rows(self, source):
        """Mostly what the source gave before, as an export of the next day is."""
        names = [name for name in COLUMNS if self.draw.random() < 0.75]
        given = {}
        for key in self.draw.sample(KEYS, self.draw.randint(2, 5)):
            claims = self.model.claims(key)
            like = claims.get(source) or self.draw.choice([*claims.values(), None])
            before = (like and self.draw.random() < 0.7 and like.values) or {}
            given[key] = {
                name: before[name] if name in before else self.draw.choice([*COLUMNS[name], None])
                for name in names
            }
        return given

    def save(self, path, given):
        """The title tells files with the same rows apart."""
        names = list(next(iter(given.values())))
        lines = [",".join(["asset_id", "asset_class", *names])]
        lines += [
            ",".join([key, "bus", *(row[n] or "" for n in names)]) for key, row in given.items()
        ]
        return write(self.workspace, path, "\n".join(lines) + "\n" * (1 + self.step))

    def import_by_hand(self):
        source, replace = self.draw.choice(HAND_FILES), self.draw.random() < 0.5
        path = self.save(f"desk/{source}.csv", given := self.some_rows(source))
        report = self.workspace.import_files("assets", path, replace=replace)
        self.model.load(report.files[0].load_id, source, given, replace=replace)

    def export_the_register(self):
        """Under today's date, or over the last one."""
        if "register" in self.pending:
            return
        if "register" not in self.paths or self.draw.random() < 0.5:
            self.paths["register"] = f"register/export-{2000 + self.step}.csv"
        self.pending["register"] = self.some_rows("register")
        self.save(self.paths["register"], self.pending["register"])

    def write_a_fix(self):
        source = self.draw.choice(["fix 1", "fix 2", "fix 3"])
        self.paths.setdefault(source, self.free_name())
        self.pending[source] = self.some_rows(source)
        self.save(self.paths[source], self.pending[source])

    def free_name(self):
        return f"fixes/{self.draw.randrange(10)}-{self.step}.csv"

    def rename(self):
        if known := [s for s in self.model.ranks if s.startswith("fix") and s not in self.pending]:
            source, name = self.draw.choice(known), self.free_name()
            (self.workspace.path / self.paths[source]).rename(self.workspace.path / name)
            self.paths[source] = name
            self.refresh()

    def swap_the_entries(self):
        self.entries.reverse()
        configure(self.workspace, *self.entries, backups_kept=0)
        self.refresh()

    def refresh(self):
        steps = [step for step in self.workspace.refresh().steps if step.step != "source"]
        assert all(step.outcome == "loaded" for step in steps), steps
        folders = [entry[1] for entry in self.entries]
        for source, path in self.paths.items():
            name = self.first_names.setdefault(source, path)
            numbers = [int(digits) for digits in re.findall(r"\d+", name)]
            self.model.ranks[source] = (folders.index(name.partition("/")[0]), numbers)
        sources = {path: source for source, path in self.paths.items()}
        for step in steps:
            source = sources[step.subject]
            given = self.pending.pop(source)
            self.model.load(step.load_id, source, given, replace=source == "register")
        assert not self.pending

    def edit(self):
        key, name = self.draw.choice(KEYS), self.draw.choice(["manufacturer", "serial_number"])
        change, row = {name: self.draw.choice("xyp")}, self.model.row(key)
        if row is None:
            load = self.workspace.add("assets", asset_id=key, asset_class="bus", **change).load_id
            whole = {"manufacturer": None, "serial_number": None} | change
            self.model.edit(load, key, whole, gives_the_row=True)
        elif self.draw.random() < 0.25:
            load = self.workspace.delete("assets", asset_id=key).load_id
            self.model.edit(load, key, None, gives_the_row=True)
        elif load := self.workspace.edit("assets", asset_id=key, **change).load_id:
            self.model.edit(load, key, change, gives_the_row=False)
        else:
            assert row[name] == change[name]

    def undo(self):
        """Follows the advice of a refusal, which must then work."""
        query = """SELECT load_id FROM loads WHERE status = 'loaded' AND pruned_at IS NULL
            AND origin IN ('file', 'edit') ORDER BY 1"""
        if not (loads := column(self.workspace, query)[-4:]):
            return
        loads = [self.draw.choice(loads)]
        try:
            self.workspace.undo(*loads)
        except InputError as refusal:
            if "pruned" in str(refusal):
                return
            loads = [int(n) for n in re.search(r"gridward undo ([\d ]+)", str(refusal))[1].split()]
            self.workspace.undo(*loads)
        self.model.undo(loads)

    def prune(self):
        history_before = utc_now().isoformat() if self.draw.random() < 0.5 else None
        self.workspace.prune(history_before=history_before)

    def move(self):
        target = self.workspace.path.with_name(f"moved-{self.step}")
        self.workspace = Workspace(shutil.move(self.workspace.path, target))

    def stored(self):
        with self.workspace._store.reading() as connection:
            rows = fetch_rows(connection, "FROM assets")
        assert len(rows) == len({row["asset_id"] for row in rows})
        return {
            row["asset_id"]: {name: row[name] for name in COLUMNS if row.get(name)}
            | json.loads(row["other_columns"] or "{}")
            for row in rows
        }

    def run(self, steps):
        weights = {
            self.import_by_hand: 4,
            self.export_the_register: 4,
            self.write_a_fix: 4,
            self.refresh: 5,
            self.edit: 5,
            self.undo: 3,
            self.rename: 2,
            self.swap_the_entries: 1,
            self.move: 1,
            self.prune: 1,
        }
        fingerprint = "SELECT max(fingerprint) FROM input_fingerprints WHERE view_name = 'assets'"
        data_by_fingerprint, done = {}, []
        for self.step in range(steps):
            (act,) = self.draw.choices(list(weights), list(weights.values()))
            done.append(act.__name__)
            act()
            assert (stored := self.stored()) == self.model.rows(), done
            # Or a result would pass for fresh on other data.
            assert (
                data_by_fingerprint.setdefault(value(self.workspace, fingerprint), stored) == stored
            )
        self.refresh()
        assert not self.workspace.check().failed


@pytest.mark.parametrize(
    ("seed", "steps"),
    [(1, 24), *(pytest.param(seed, 60, marks=pytest.mark.thorough) for seed in range(1, 13))],
)
def test_the_store_and_the_plain_rule_agree(workspace, tmp_path, seed, steps):
    Trial(copied(workspace, tmp_path / "workspace"), seed).run(steps)
