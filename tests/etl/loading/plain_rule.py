"""The rule for what stands, in plain Python, as the manual states it."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Claim:
    values: dict | None
    """None for a row that was deleted by hand."""
    since: int
    load: int
    gives_the_row: bool = True


@dataclass
class PlainStore:
    ranks: dict = field(default_factory=dict)
    """The place in gridward.toml of each source that has one."""
    log: list = field(default_factory=list)
    """A load's number, its source, a key, and the source's claim from then on, if it has one."""

    def claims(self, key):
        latest = {source: claim for _, source, k, claim in self.log if k == key}
        return {source: claim for source, claim in latest.items() if claim}

    def top(self, claims):
        """The last of the scheduled files stands against the others by the date of its change."""
        ranked = sorted((s for s in claims if s in self.ranks), key=self.ranks.get)
        rivals = [s for s in claims if s not in self.ranks] + ranked[-1:]
        turn = {s: (claims[s].since, s in self.ranks, claims[s].load) for s in rivals}
        return claims[max(rivals, key=turn.get)] if rivals else None

    def rows(self):
        return {key: row for _, _, key, _ in self.log if (row := self.row(key)) is not None}

    def row(self, key):
        claims = self.claims(key)
        founding = self.top({s: claim for s, claim in claims.items() if claim.gives_the_row})
        if founding is None or founding.values is None:
            return None
        row = {}
        for name in {name for claim in claims.values() for name in claim.values or ()}:
            giving = {s: claim for s, claim in claims.items() if name in (claim.values or ())}
            row[name] = self.top(giving).values[name]
        return {name: value for name, value in row.items() if value is not None}

    def load(self, load, source, rows, *, replace):
        for key, given in rows.items():
            claims = self.claims(key)
            peers = {
                other: claim
                for other, claim in claims.items()
                if not other.startswith("edit")
                and all(value is None or name in claim.values for name, value in given.items())
            }
            scheduled = {s: c for s, c in peers.items() if s in self.ranks and source in self.ranks}
            earlier = (own := claims.get(source)) or self.top(scheduled) or self.top(peers)
            is_repeat = earlier and all(earlier.values.get(n) == v for n, v in given.items())
            values = given if replace or not own else own.values | given
            if not (own and own.values == values):
                claim = Claim(values, earlier.since if is_repeat else load, load)
                self.log.append((load, source, key, claim))
        if replace:
            absent = {key for _, s, key, _ in self.log if s == source} - {*rows}
            self.log += [(load, source, key, None) for key in absent if source in self.claims(key)]

    def edit(self, load, key, values, *, gives_the_row):
        self.log.append((load, f"edit {load}", key, Claim(values, load, load, gives_the_row)))

    def undo(self, loads):
        self.log = [entry for entry in self.log if entry[0] not in loads]
