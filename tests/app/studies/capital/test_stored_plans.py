"""Capital plans that are named, pinned, kept and compared."""

import pytest

from gridward.app import InputError
from tests.app.studies.capital.reference import (
    TERMS,
    enumerated,
    planned,
    years_of,
)
from tests.stored import codes, column, run


def test_two_plans_are_compared_by_name_or_number(four_assets, capsys):
    planned(four_assets, name="Board")
    lean = planned(four_assets, [200, 0, 0]).provenance.result_id

    found = run(
        capsys, four_assets, "capital-plans", "compare", "Board", str(lean), "--format=json"
    ).json

    assert found["cost_difference"] == pytest.approx(
        enumerated([200, 0, 0])[0] - 414.8062, abs=3e-4
    )
    assert [(row["asset_id"], row["change"]) for row in found["changes"]] == [
        ("C", "dropped"),
        ("A", "earlier"),
    ]
    assert [row["second_spend"] - row["first_spend"] for row in found["by_year"]] == [100, -140, 0]
    assert found["verdict"].endswith("Jobs: 1 the same, 1 dropped, 1 earlier.")
    with pytest.raises(InputError, match='Did you mean "Board"'):
        four_assets.capital_plan_show("Bord")


@pytest.mark.thorough
def test_a_pinned_plan_stays_as_it_was(four_assets):
    board = planned(four_assets, name="Board")
    four_assets.pin(number := board.provenance.result_id)
    for cost in (5000, 6000, 7000):
        four_assets.edit("assets", asset_id="A", failure_cost=cost)
        four_assets.refresh()
    four_assets.prune()

    kept, (newest, *_) = (
        four_assets.capital_plan_show("Board"),
        four_assets.capital_plan_list().plans,
    )
    assert (kept.work, kept.total_cost, codes(kept)) == (
        board.work,
        board.total_cost,
        ["plan_stale"],
    )
    assert years_of(four_assets.capital_plan_show(newest.result_id))["A"] == 0
    query = "SELECT asset_id FROM capital_plan_work WHERE year = 0 ORDER BY is_pinned"
    assert column(four_assets, query) == ["A", "B"]
    compared = four_assets.capital_plan_compare(number, newest.result_id)
    assert (compared.cost_difference, codes(compared)) == (None, ["plans_unlike"])


@pytest.mark.thorough
def test_a_new_plan_keeps_the_work_of_a_pinned_one(four_assets):
    number = planned(four_assets, name="Board").provenance.result_id
    with pytest.raises(InputError, match=f"not pinned.*gridward pin {number}"):
        planned(four_assets, keep_plan="Board")
    four_assets.pin(number)

    whole = planned(four_assets, [300] * 3, keep_plan="Board")
    first_year = planned(four_assets, [300] * 3, keep_plan="Board", keep_years=1)
    next_year = planned(four_assets, [300] * 3, keep_plan="Board", as_of="2028-01-01")
    cut_short = planned(four_assets, [300], keep_plan="Board")

    assert (years_of(whole), whole.total_cost) == (
        {"B": 0, "A": 1, "C": 1},
        pytest.approx(414.8062),
    )
    assert whole.provenance.choices["keep_plan"] == str(number)
    assert {row.asset_id for row in first_year.work if row.is_required} == {"B"}
    assert years_of(first_year) == enumerated([300] * 3)[1]
    assert {r.asset_id: r.year for r in next_year.work if r.is_required} == {"A": 0, "C": 0}
    assert (codes(next_year), codes(cut_short)) == (["kept_work_past"], ["work_not_kept"])


@pytest.mark.thorough
def test_the_report_has_the_pinned_plan_or_else_the_newest(four_assets, tmp_path):
    def reported():
        four_assets.report(tmp_path / "report.html")
        return (tmp_path / "report.html").read_text("utf-8")

    assert "Capital plan" not in reported()
    four_assets.set_basis(years=TERMS["years"], discount_rate=TERMS["discount_rate"])
    board, lean = planned(four_assets, name="Board"), planned(four_assets, [40, 0, 0])
    trial = planned(four_assets, [100], discount_rate=0.01)
    assert lean.verdict[:25] in (text := reported())
    assert trial.verdict[:25] not in text
    four_assets.pin(board.provenance.result_id)
    four_assets.edit("assets", asset_id="A", failure_cost=5000)
    assert "415 € over 40 years" in (text := reported())
    assert "shown as it was made" in text
    assert not four_assets.report(tmp_path / "report.xlsx").failed
