from tests.etl.formats.outages.files import batch_of, counts, sample, values, warnings

NAME = "aemo_20240108.csv"
LIST = sample(NAME)


def test_planned_work_in_market_time():
    batch = batch_of("outages", LIST.encode("cp1252"), name=NAME)
    assert values(batch, "start", "end", "kind", "cause") == [
        ("2024-01-08 20:00", "2024-01-09 06:00", "planned", "Maintenance"),
        ("2024-01-21 21:00", "2024-01-23 09:00", "planned", "Commissioning"),
    ]
    assert "holds no failures" in warnings(batch)


def test_the_name_gives_class_and_voltage():
    assert values(batch_of("outages", LIST), "asset_id", "asset_class", "voltage_kv") == [
        ("Alder - Birch (12) 330 kV Line", "line", 330),
        ("Cedar No.2 275/132 kV Transformer", "power_transformer", 275),
    ]


def test_a_withdrawn_row_is_counted_and_a_filler_row_is_blank():
    batch = batch_of("outages", LIST)
    assert counts(batch) == (2, 1, 0)
    assert "Withdrawn outages, which count as merged: 1." in batch.parsed.notes


def test_work_flagged_unplanned_is_no_failure():
    batch = batch_of("outages", LIST.replace("SUBMIT,,,", "SUBMIT,,T,"))
    assert values(batch, "kind", "other:Unplanned?")[1] == ("planned", "T")
    assert "flagged unplanned" in warnings(batch)


def test_only_a_list_without_a_date_is_taken_as_the_newest():
    assert "newest" in warnings(batch_of("outages", LIST))
    assert "newest" not in warnings(batch_of("outages", LIST, name=NAME))
