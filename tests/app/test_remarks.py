import json

from gridward.app.core.remarks import by_group, gathered, leading, warnings_of
from gridward.app.inputs.distance import distance_warnings
from gridward.app.report.document import Remark, Section
from gridward.app.report.remarks import remarks_of
from gridward.engine.diagnostics import Diagnostic, Level, caveat
from gridward.schema.results.base import Result


def far(km):
    cause = f"Its station is {km} km away."
    return Diagnostic("far_station", cause, fix="Pass {station}.", severity=km, values={"km": km})


def test_a_merged_warning_quotes_the_worst_case_and_says_whose_it_is():
    said = {line: distance_warnings({line: km}) for line, km in {"L1": 51, "L2": 900}.items()}
    (merged,) = gathered("Line", said)
    assert merged.startswith("Lines L1, L2 (figures for L2, the worst): ")
    assert "900 km" in merged
    assert (merged.subjects, merged.values) == (("L1", "L2"), {"distance_km": 900})
    assert [each.values for each in by_group(said)] == [merged.values]


def test_a_report_says_once_what_its_sections_share_and_quotes_the_worst():
    sections = [Section(finding="", warnings=[far(km)]) for km in (51, 900)]
    assert remarks_of(sections, None, {}) == ([Remark(far(900), [1, 2])], [])


def test_a_result_orders_its_warnings_and_gives_them_back_typed():
    note, grave = Diagnostic("n", "A note.", level=Level.NOTE), far(900).but(level=Level.DECISIVE)
    result = Result(verdict="So.", warnings=[note, "Plain.", note]).with_warnings([grave])
    assert result.warnings == [grave, "Plain.", note]

    stored = Result.model_validate_json(result.model_dump_json())
    assert stored == result
    assert [vars(each) for each in warnings_of(stored)[::2]] == [vars(grave), vars(note)]


def test_a_result_that_was_stored_without_diagnostics_still_has_its_warnings():
    stored = Result.model_validate_json(json.dumps({"verdict": "So.", "warnings": ["b", "a"]}))
    assert (warnings_of(stored), stored.diagnostics) == (["b", "a"], [])


def test_what_changes_the_answer_or_is_made_up_is_never_folded_away():
    cautions = [far(km) for km in range(6)]
    grave = [Diagnostic("grave", f"Grave {n}.", level=Level.DECISIVE) for n in range(5)]
    made_up = caveat("It is synthetic.")
    assert leading([*cautions, made_up, *grave]) == ([*grave, made_up], cautions)
    assert leading(cautions) == (cautions[:4], cautions[4:])
    assert leading(cautions[:5]) == (cautions[:5], [])


def test_sql_has_the_diagnostics_of_stored_results(workspace, load):
    load("assets", "asset_id,asset_class", "L1,line")
    load("outages", "asset_id,start,end", "L1,2021-01-01T00:00Z,2021-01-02T00:00Z")
    result = workspace.rates()

    found = workspace.sql("FROM result_diagnostics WHERE kind = 'warning'").set_index("code")
    assert found.text["window_guessed"] == result.warnings[0]
    assert (found.level["window_guessed"], found.study["window_guessed"]) == ("decisive", "rates")
