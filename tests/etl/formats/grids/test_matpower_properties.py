"""Seeded random files: well-formed ones read exactly, and damaged ones never crash."""

import random
import re

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.etl.formats.grids.matpower.arithmetic import evaluate
from gridward.etl.formats.grids.matpower.network import case_of
from gridward.etl.formats.grids.matpower.script import read_script
from gridward.etl.formats.grids.whole import whole_grid
from tests.etl.formats.grids.reading import CASE, Read

GAPS = (" ", "\t", ",", " , ", " ... it's ] 5\n ")
ROW_ENDS = (";", "\n", ";\n", "; % 1 2 ];\n", " # '\n\n", ",\n", "\n%{\n9 9\n%}\n")
DAMAGE = (
    *"[]{}();,'\"%=:\n-^*/.0",
    *("...", "%{", "1e999", "-1e308", "1e-320", "NaN", "Inf", "end", "mpc", "é", "\0", "0.5", "4"),
    *("mpc.bus", "\nmpc.gen = [];", "\nmpc.gencost = 'x';", "\nmpc.bus(:, :) = 0;", "(" * 400),
)


def test_any_layout_of_a_table_gives_its_numbers_and_their_lines():
    rng = random.Random(1)
    for _ in range(200):
        width, text, table, lines = rng.randint(1, 5), "% a [note\nmpc.t = [", [], []
        for _ in range(rng.randint(1, 5)):
            lines.append(text.count("\n") + 1)
            table.append([rng.choice([0, 7, rng.gauss(0, 1e3), 1e-7]) for _ in range(width)])
            cells = [rng.choice(["{!r}", "{:+.17e}", "{:.17E}"]).format(n) for n in table[-1]]
            text += cells[0] + "".join(rng.choice(GAPS) + cell for cell in cells[1:])
            text += rng.choice(ROW_ENDS)
        script = read_script("x.m", text + "];")
        assert (script.numbers["t"].tolist(), script.row_lines["t"]) == (table, lines), text


def test_formulas_have_the_values_that_python_gives_them():
    rng = random.Random(2)

    def formula(depth):
        if not depth:
            return rng.choice(["", "-"]) + rng.choice(["2", "3.5", ".7", "1e1", "3^2", "2^-1"])
        left, right = formula(depth - 1), formula(rng.randrange(depth))
        if rng.random() < 0.3:
            return f"-({left})^2/1.5"
        return f"{left} {rng.choice('+-*')} {rng.choice([right, f'({right})'])}"

    for _ in range(200):
        text = formula(3)
        assert evaluate(text, {}).item() == pytest.approx(eval(text.replace("^", "**"))), text
    assert evaluate("2^3^2", {}).item() == 64  # from the left, unlike Python


def test_a_damaged_case_is_refused_with_a_place_or_gives_a_sound_network():
    rng, refused = random.Random(3), 0
    whole = CASE + "define_constants;\nmpc.bus(:, [PD QD]) = mpc.bus(:, [PD QD]) / 1e3;\n"
    for _ in range(300):
        pieces = re.findall(r"[\w.]+|\s+|.", whole)
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(pieces))
            pieces[at : at + rng.choice([0, 1, 1, 9])] = [rng.choice(DAMAGE)]
        try:
            case = case_of(read_script("x.m", "".join(pieces)))
            case.about["grid_id"] = "x"
            batches = whole_grid(case)
        except InputError as error:
            refused += 1
            assert re.match(r"x\.m(, line \d+: | has no )", str(error)), error  # noqa: PT017
            continue
        network = Read({b.kind: b.parsed.rows.to_pylist() for b in batches}, "", []).network
        assert np.isfinite(network.branches.mw_per_radian).all()
        for figures in (network.buses.load_mw, network.units.max_mw):
            assert (np.isfinite(figures) & (figures >= 0)).all()
    assert 60 < refused < 285
