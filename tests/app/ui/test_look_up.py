"""From any asset, line or tower to its history, rates, risk and plan."""

from urllib.parse import parse_qs, urlparse

from gridward.app.export.numbers import significant
from gridward.app.ui import stored
from gridward.app.ui.pages import outages
from gridward.app.ui.parts import records
from tests.app.ui.driving import links, rankings, table_with, texts, verdict, visit
from tests.app.ui.workspaces import MARKED_UP, import_text, towers_csv


def follow(url):
    parts = urlparse(url)
    return visit(parts.path.removeprefix("./"), **parse_qs(parts.query))


def test_a_row_of_the_ranking_leads_to_its_tower(demo):
    towers = table_with(visit("fleet-risk", level="Towers"), "tower_id")
    expected = demo.sql("FROM fleet_risk_towers ORDER BY rank")
    assert list(towers.per_year) == list(expected.per_year)
    last = expected.iloc[-1]
    app = follow(towers.look_up.iloc[-1])
    assert verdict(app) == f"Tower {last.tower_id} of line {last.line_id}"
    said = (
        f"ranks {len(expected)} of {len(expected)} towers. It falls {significant(last.per_year)} "
    )
    assert any(said in text for text in texts(app.markdown))


def test_a_tower_has_only_its_own_work(demo):
    work = demo.sql("FROM plan_work WHERE line_id = 'reference' ORDER BY rank").iloc[0]
    (ranking,) = rankings(visit("look-up", id=f"reference/{work.tower_ids[0]}"))
    assert [row[0] for row in ranking[1:]] == [str(work["rank"])]
    assert rankings(visit("look-up", id="reference/T1")) == []


def test_a_download_has_the_rows_that_the_page_keeps_as_columns(demo):
    (result_id,) = demo.sql("SELECT result_id FROM fleet_risk_results").result_id
    shown = stored.result(int(result_id))
    whole = stored.whole(shown)()
    assert len(shown.towers) < len(whole.towers) == whole.towers_studied
    rest = {"towers": True, "sections": True}
    assert shown.model_dump(exclude=rest) == whole.model_dump(exclude=rest)
    assert stored.table(shown, "towers").to_pylist() == [row.model_dump() for row in whole.towers]


def test_links_reach_rows_beyond_those_that_are_listed(empty, monkeypatch):
    monkeypatch.setattr(records, "MOST_ROWS", 2)
    monkeypatch.setattr(outages, "MOST_ROWS", 2)
    import_text(empty, "assets", "asset_id,asset_class\nA,cable\nB,cable\nZ & z,cable\n")
    import_text(empty, "outages", "asset_id,start\nA,2020-03-01T10:00Z\nZ & z,2019-03-01T10:00Z\n")
    app = visit("look-up", id="Z & z")
    assert list(table_with(app, "start_time").asset_id) == ["Z & z"]
    assert follow(links(app)["In the register"]).selectbox(key="row").value == "Z & z"
    log = follow(links(app)["Its outages in the log"])
    assert list(table_with(log, "start_time").asset_id) == ["Z & z"]


def test_a_search_lists_names_as_text(empty):
    import_text(empty, "towers", towers_csv(MARKED_UP, 2))
    app = visit("look-up", id="<B>h")
    assert [row[0] for row in rankings(app)[0][1:]] == [
        MARKED_UP + end for end in ("", "/T0", "/T1")
    ]
    assert verdict(follow(links(app)[MARKED_UP])) == f"Line {MARKED_UP}"


def test_a_search_finds_a_substation_by_its_name(empty):
    import_text(empty, "substations", "substation_id,name\n7,Harbour East\n")
    app = visit("look-up", id="harbour")
    assert rankings(app)[0][1:] == [["7", "Substation", "Harbour East"]]
    assert follow(links(app)["7"]).selectbox(key="row").value == "7"


def test_it_leads_with_why_a_line_ranks_so_and_lists_a_trial(demo):
    (line,) = demo.sql("FROM fleet_risk_lines WHERE line_id = 'reference'").itertuples()
    trial = demo.line_risk("reference", station="synthetic", method="exact")
    said = texts(visit("look-up", id="reference").markdown)
    assert any(f"wind (×{significant(line.wind_effect, 2)})" in text for text in said)
    assert any(trial.verdict[:60] in text for text in said)
