import copy
import pickle

import pytest

from gridward.engine.diagnostics import Diagnostic, Level, alike, caveat, neutral, phrase, worst_of
from gridward.engine.errors import InputError

FAR = Diagnostic(
    "far_station", "It is far.", fix="Pass {station}.", level=Level.DECISIVE, values={"km": 900}
)


def names(text):
    return [(each.name, text[each.start : each.end]) for each in text.references]


@pytest.mark.parametrize(
    "changed",
    [
        pickle.loads(pickle.dumps(FAR)),
        copy.deepcopy(FAR),
        "Left out. " + FAR + " So there.",
        FAR.about("Line", "L1").removeprefix("Line L1: "),
        FAR.edited(lambda text: text.replace("far", "very far")),
        InputError(FAR).about("Line", "L1").diagnostic,
        pickle.loads(pickle.dumps(InputError(FAR))).diagnostic,
    ],
)
def test_a_diagnostic_keeps_its_meaning_on_its_way(changed):
    assert (changed.code, changed.level, changed.values) == (FAR.code, Level.DECISIVE, {"km": 900})
    assert names(changed) == [("station", "Pass --station")]


def test_a_diagnostic_is_text_that_cannot_be_changed():
    assert (
        FAR == "It is far. Pass --station." == str(InputError("It is far.", fix="Pass {station}."))
    )
    with pytest.raises(AttributeError):
        FAR.code = "other"


def test_users_text_is_never_read_as_a_template():
    name = "{station} --to $file"
    warning = Diagnostic("x", name, fix=phrase("Rename $name, or pass {line=$name}.", name=name))
    assert warning == f"{name} Rename {name}, or pass --line {name}."
    assert names(warning) == [("line", f"pass --line {name}")]


def test_neutral_words_name_no_flag():
    assert neutral(FAR) == "It is far. Set “station”."


def test_a_graver_level_outweighs_a_higher_severity():
    mild, grave = Diagnostic("x", "a", severity=9), FAR.but(code="x", severity=1)
    assert worst_of({"A": mild, "B": grave}) == ("B", grave)


def test_different_caveats_are_never_merged():
    said = {"A": [caveat("It was moved.")], "B": [caveat("It is sheltered.")]}
    assert [list(each) for each in alike(said)] == [["A"], ["B"]]


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("Its source marks its attributes as synthetic.", "synthetic"),
        ("This layout's figures are illustrative.", "stand_in"),
        ("A stand-in: the example figures.", "stand_in"),
        ("It runs beside synthetic-quarry.", None),
    ],
)
def test_a_caveat_that_owns_up_is_labelled(text, label):
    assert caveat(text).label == label
