"""Every number that a user can give has a stated limit, and one beyond it is refused."""

import inspect
import math
import re
from collections.abc import Callable
from typing import Annotated, get_args, get_origin

import numpy as np
import pytest
import typer
from annotated_types import Le, Lt, MaxLen
from typing_extensions import TypedDict

from gridward.app import InputError, Workspace
from gridward.app.cli import program
from gridward.app.core.options.reading import limit_of, options_of, plain_type, unwrapped
from gridward.app.core.registry import STUDIES, study_named
from gridward.app.core.validation import parsed, validated
from gridward.app.studies.design.keys import KEYS, MOST_TABLES, MOST_VALUES
from gridward.app.studies.failures.handbook import METHODS
from gridward.engine import limits
from tests.docs.pages import DOCS
from tests.stored import run

IDS = {"job_id", "load_ids", "number", "result_ids", "source"}
BY_ID = {"probability", "dispatch"}  # the grid sets their number and their ranges
METHODS_OF_WORKSPACE = {n: m for n, m in inspect.getmembers(Workspace, callable) if n[0] != "_"}


def declarations():
    """Each study's options, and the keywords of the other methods."""
    found = {}
    for name, method in METHODS_OF_WORKSPACE.items():
        if name in STUDIES:
            found[name] = declared_by(study_named(name).params)
            continue
        found[name] = {}
        for key, parameter in inspect.signature(method).parameters.items():
            if parameter.kind is not parameter.VAR_KEYWORD:
                found[name][key] = parameter.annotation
            elif group := get_args(parameter.annotation):
                found[name] |= declared_by(group[0])
    return found | {f"handbook {name}": declared_by(inputs) for name, inputs in METHODS.items()}


def declared_by(group):
    return {name: option.declared for name, option in options_of(group).items()}


def holds_numbers(declared):
    if get_origin(declared) is Callable:
        return False
    return declared in (int, float) or any(map(holds_numbers, get_args(declared)))


def is_limited(declared):
    inner, notes = unwrapped(declared)
    if inner in (int, float):
        return any(isinstance(note, Le | Lt) for note in notes)
    items = filter(holds_numbers, get_args(inner))
    return any(isinstance(note, MaxLen) for note in notes) and all(map(is_limited, items))


def numbers_of(keywords):
    return {n: hint for n, hint in keywords.items() if holds_numbers(hint) and n not in IDS | BY_ID}


def test_every_number_of_every_method_has_an_upper_limit():
    owners = declarations()
    del owners["fill_energy"], owners["save_fragility"]  # checked as their studies' are
    numbers = {
        (owner, n): hint for owner in owners for n, hint in numbers_of(owners[owner]).items()
    }

    assert len(numbers) > 400
    assert [key for key, hint in numbers.items() if not is_limited(hint)] == []


@pytest.mark.parametrize(
    "declared",
    [
        int,
        float | None,
        Annotated[int, "Help."],
        list[Annotated[int, Le(1)]],
        Annotated[list[int], MaxLen(1)],
    ],
)
def test_a_number_without_a_limit_is_noticed(declared):
    assert holds_numbers(declared)
    assert not is_limited(declared)


@pytest.mark.parametrize(
    "value", [math.nan, math.inf, -math.inf, 10**19, 10**400], ids=lambda v: str(v)[:21]
)
def test_no_method_takes_an_endless_number(value):
    for params in (*(study_named(name).params for name in STUDIES), *METHODS.values()):
        for name, hint in numbers_of(declared_by(params)).items():
            holder = get_origin(plain_type(hint))
            given = {1: value} if holder is dict else [value] if holder else value
            with pytest.raises(InputError, match=rf"{name}(\.\S+)?(:| is (?!needed))"):
                parsed(params, {name: given}, "Options")


def test_the_methods_that_are_no_studies_check_their_numbers_too(workspace):
    calls = {
        "threads": lambda n: workspace.report("r.html", threads=n),
        "year": lambda n: workspace.fill_energy("S", year=n, month=1, like="T"),
        "month": lambda n: workspace.fill_energy("S", year=2020, month=n, like="T"),
        "confidence": lambda n: workspace.save_fragility("c", confidence=n),
        "years": lambda n: workspace.set_basis(years=n),
    }
    for name, call in calls.items():
        with pytest.raises(InputError, match=rf": {name} is 1e\+19\. Give "):
            call(10**19)


def test_a_number_that_declares_no_range_must_still_be_finite():
    class Bare(TypedDict):
        price: float

    with pytest.raises(InputError, match=r"price is nan\. Give a finite number\."):
        validated(Bare, {"price": math.nan}, "Options")


def test_a_limit_itself_and_numpy_numbers_pass(demo_workspace):
    risk = demo_workspace.line_risk(
        "reference", method="exact", threads=np.int64(limits.MOST_THREADS)
    )

    assert risk.failures_per_year > 0


def commands(command, words=()):
    yield " ".join(words), command
    for name, child in getattr(command, "commands", {}).items():
        yield from commands(child, (*words, name))


def test_the_help_of_every_numeric_flag_states_its_limit():
    unstated = []
    for words, command in commands(typer.main.get_command(program)):
        flags = {flag.name: flag for flag in command.params}
        declared = inspect.signature(command.callback).parameters if command.callback else {}
        for name in declared.keys() & flags.keys() - {"job", *IDS}:
            if holds_numbers(hint := declared[name].annotation):
                has_range = get_args(hint)[-1].max is not None  # which typer states
                if not (has_range or re.search(r"(At most|Below) \d", flags[name].help)):
                    unstated.append(f"{words} {name}")

    assert unstated == []


TRILLION = "is 1,000,000,000,000. Give at most"


@pytest.mark.parametrize(
    ("words", "keyword", "value", "refusal"),
    [
        ("line compare L", "years", 10**12, f"{TRILLION} 100,000."),
        ("line risk L", "simulated_years", 10**12, f"{TRILLION} 10,000,000,000."),
        ("fleet risk", "simulated_years", 10**12, f"{TRILLION} 10,000,000."),
        ("grid adequacy rts24", "simulated_years", 10**12, f"{TRILLION} 10,000,000."),
        ("grid storm rts24", "trials", 10**12, f"{TRILLION} 1,000,000."),
        ("grid sri rts24", "trials", 10**12, f"{TRILLION} 100,000."),
        ("grid island rts24", "trials", 10**12, f"{TRILLION} 100,000."),
        ("grid commit rts24", "trials", 10**12, f"{TRILLION} 10,000,000."),
        ("line compare L", "cost_per_person", math.nan, "is nan. Give a finite number."),
        ("line risk L", "anchor_rebuild_price", -1, "is -1. Give a number of 0 or more."),
        ("fleet risk", "value_of_lost_load_per_mwh", math.inf, "is inf. Give a finite number."),
        ("plan", "budget", -5, "is -5. Give a number of 0 or more."),
        ("line compare L", "discount_rate", 4, "is 4. Give a number below 1, as in 0.04 for 4%."),
    ],
)
def test_commands_and_methods_refuse_alike(demo_workspace, capsys, words, keyword, value, refusal):
    words, message = words.split(), f"Options: {keyword} {refusal}"
    done = run(capsys, demo_workspace, *words, f"--{keyword.replace('_', '-')}={value}")
    with pytest.raises(InputError) as raised:
        getattr(demo_workspace, "_".join(words[:2]))(*words[2:], **{keyword: value})

    assert (done.status, done.err.strip()) == (1, f"Error: {message}")
    assert str(raised.value) == message


def test_the_settings_have_the_same_limits(workspace):
    (workspace.path / "gridward.toml").write_text(
        "[costs]\nyears = 1000000000000\ncost_per_person = nan"
    )

    with pytest.raises(InputError, match=rf"\[costs\]: cost_per_person is nan.* years {TRILLION}"):
        workspace.line_compare("L")


STORM = {"grid": "rts24", "peak_ms": 50, "storm_shape": "bell", "storm_hours": 744}


@pytest.mark.parametrize(
    ("study", "keywords", "refusal"),
    [
        (
            "grid_storm",
            STORM | {"compare_crews": list(range(1, 102))},
            "compare_crews has 101 values. Give at most 100.",
        ),
        (
            "grid_storm",
            STORM | {"compare_crews": [10**7]},
            "A value of compare_crews is 10,000,000. Give at most 1,000,000.",
        ),
        (
            "grid_storm",
            STORM | {"trials": 10**6, "curve_step_hours": 10**4},
            "1,000,000 trials × 1 scenarios × 744 storm hours make 744,000,000, and the limit is",
        ),
        (
            "grid_sri",
            STORM | {"back_test": True, "trials": 10**5},
            "100,000 trials × 744 storm hours make",
        ),
        (
            "grid_island",
            STORM | {"calibrate": True, "trials": 1000, "samples": 10**5},
            "1,000 trials × 744 storm hours × 100,000 samples make",
        ),
        (
            "grid_adequacy",
            {"grid": "rts24", "simulated_years": 10**7},
            "10,000,000 simulated years × ",
        ),
        ("grid_island", {"grid": "rts24", "dispatch": {"1": math.nan}}, "dispatch.1 is nan"),
        (
            "design_tower",
            {"description": {"climate": {"annual_maxima_ms": [20] * 10_001}}},
            "annual_maxima_ms has 10,001 values. Give at most 10,000.",
        ),
        (
            "design_tower",
            {"description": {"member": {str(n): {} for n in range(1001)}}},
            "There are 1,001 [member] tables. Give at most 1,000.",
        ),
    ],
)
def test_long_lists_and_sizes_that_multiply_are_refused(demo_workspace, study, keywords, refusal):
    with pytest.raises(InputError, match=re.escape(refusal)):
        getattr(demo_workspace, study)(**keywords)


def test_every_number_of_a_design_description_has_a_range():
    numeric = {
        f"{table}.{name}": key
        for table, keys in KEYS.items()
        for name, key in keys.items()
        if not key.choices and key.kind not in ("text", "flag")
    }

    assert len(numeric) > 50
    assert [name for name, key in numeric.items() if math.isinf(key.highest - key.lowest)] == []


def test_the_manual_gives_the_declared_limits():
    text = (DOCS / "reference/limits.md").read_text("utf-8")
    rows = re.findall(r"^\| (`.*) \| (.*) \| ([\d,]+) \|$", text, re.MULTILINE)
    products = [int(most.replace(",", "")) for first, _, most in rows if "--" not in first]

    owners = declarations()

    assert len(rows) - len(products) > 10
    for flags, studies, most in rows:
        for flag in re.findall("`--(.*?)`", flags):
            for study in re.findall("`(.*?)`", studies):
                declared = owners[re.sub("[ -]", "_", study)][flag.replace("-", "_")]
                assert limit_of(declared) == f"at most {most}", (study, flag)
    assert products == [
        limits.MOST_MEMBER_TOWERS,
        limits.MOST_CAPITAL_OPTIONS,
        limits.MOST_STORM_WORK,
        limits.MOST_INDEX_TRIAL_HOURS,
        limits.MOST_INDEX_WORK,
        limits.MOST_ADEQUACY_WORK,
        limits.MOST_ADEQUACY_CELLS,
    ]
    assert f"{MOST_TABLES:,} named tables of a kind, and {MOST_VALUES:,} values" in text
