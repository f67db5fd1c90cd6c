"""What is typed into a field is read rightly, or refused."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from gridward.app.ui.parts.spellings import moment_of, number_of, numbers_of, written
from gridward.engine.errors import InputError
from tests.app.ui.driving import field_errors, plain, press, run, texts, verdict, visit
from tests.app.ui.workspaces import import_text, with_two_lines


@pytest.mark.parametrize(
    "text",
    [
        *("2.5M", "2,5 M", "2500k", "2.5 million", "0.0025bn", "2.5e6", "+2500000."),
        *("2.500.000", "2.500.000,00", "2,500,000.0", "25,00,000", "2'500'000"),
        *("2 500 000", "2\u202f500\u00a0000,0"),
    ],
)
def test_each_way_to_write_two_and_a_half_million(text):
    assert number_of(text) == number_of(text, whole=True) == 2_500_000


def test_decimals_stay_decimals():
    typed = ("0,125", "0.500", "1.125", "1.15M", "−3,5", "1250.500")
    assert [number_of(text) for text in typed] == [0.125, 0.5, 1.125, 1_150_000, -3.5, 1250.5]


def test_of_two_spellings_that_differ_only_in_their_mark_one_is_read_and_one_refused():
    read = {"2,500": 2500, "250,000": 250_000, "1.150": 1.15, "20.125": 20.125, "-1.050": -1.05}
    for text, number in read.items():
        assert number_of(text) == number
        with pytest.raises(InputError, match="two ways"):
            number_of(text.translate(str.maketrans(".,", ",.")))
    assert number_of("0.025") == number_of("0,025") == 0.025
    assert number_of("8,760", whole=True) == 8760
    with pytest.raises(InputError, match=r"Write -2\.5 or -2500\."):
        number_of("-2.500")


@pytest.mark.parametrize(
    "text",
    [
        *("250.000", "2.500", "1,250M", "2.5m", "4%", "5 kV", "2.5.0", "1,2,3", "25 00"),
        *("nan", "inf", "1e999", "1e99999999", "M", "-", "--2", "1_000", ""),
    ],
)
def test_what_is_doubtful_is_refused(text):
    with pytest.raises(InputError):
        number_of(text)


@pytest.mark.parametrize("text", ["2 500 000", "50,150", "1,5 2", "2 x"])
def test_a_list_is_not_split_or_joined_by_a_guess(text):
    with pytest.raises(InputError):
        numbers_of(text)


@pytest.mark.parametrize("text", ["2021", "2021-03", "03/04/2021", "2021-02-30", "2021-03-04 9"])
def test_a_date_is_whole_and_in_the_calendar(text):
    with pytest.raises(InputError):
        moment_of(text)


@settings(derandomize=True, max_examples=60)
@given(
    some.floats(allow_nan=False, allow_infinity=False) | some.integers(0, 10**6).map((1e-3).__mul__)
)
def test_a_stored_number_comes_back_from_its_field(number):
    assert number_of(written(number)) == number


def test_a_field_that_cannot_be_read_holds_up_the_study_even_if_folded(empty):
    with_two_lines(empty)
    app = visit("strategies", line="A", discount_rate="4%")
    assert field_errors(app)[0].startswith('"4%" is not a number.')
    assert texts(app.error) == ["Correct “Discount rate” first."]
    assert "Compare the strategies" not in [button.label for button in app.button]
    app.text_input(key="discount_rate").set_value("0,04")
    assert not run(app).error
    assert {"Read as 0.04", "Discount rate: 0.04"} <= set(texts(app.caption))


def test_a_slip_in_one_field_leaves_those_after_it_as_they_were(empty):
    app = visit("grid-sri", grid="rts24", out="7", peak_ms="1.150", probability="21")
    assert field_errors(app)[0].endswith('not "21".')
    assert texts(app.error) == ["Correct “Or probabilities” first."]
    assert app.multiselect(key="out").value == ["7"]
    assert "Read as 1.15, not 1150" in texts(app.caption)
    app = visit("design-span", span_text="slip =", confidence="0.8")
    assert "not valid TOML" in texts(app.error)[0]
    assert app.text_input(key="confidence").value == "0.8"


def test_a_branch_is_offered_with_its_ends_and_linked_by_its_id(empty):
    app = visit("grid-shed", grid="rts24", out="7")
    assert app.multiselect(key="out").options[6] == "7 (3 to 24, transformer)"
    assert verdict(press(app, "Find the shed")) == empty.grid_shed("rts24", out=["7"]).verdict


def test_a_commitment_with_no_storm_is_refused_before_it_is_a_job(empty):
    app = press(visit("grid-commit", grid="rts24"), "Find the schedule")
    assert "“Or probabilities”, or a storm by “Peak wind (m/s)”" in texts(app.error)[0]
    assert not empty.jobs().jobs


def test_the_storms_on_record_are_offered(empty):
    readings = "".join(
        f"S,2020-01-{day:02}T12:00Z,{30 if day == 9 else 0}\n" for day in range(1, 20)
    )
    import_text(with_two_lines(empty), "weather", "station_id,time,wind_speed_ms\n" + readings)
    app = visit("fleet-storm", start="2020-01-01", end="2020-01-03")
    assert "The last day is 2020-01-02." in texts(app.caption)
    (offer,) = [each for each in app.button if plain(each.label).endswith("30.0 m/s at station S")]
    offer.click()
    assert run(app).selectbox(key="storm").value == "2020-01-08T00:00/2020-01-11T00:00"


@pytest.mark.thorough
def test_a_transformer_is_linked_to_a_line_only_if_that_is_meant(empty):
    with_two_lines(empty)
    app = press(visit("grids", grid="rts24"), "Link a branch")
    app.selectbox(key="link_branch").set_value("7")
    app.selectbox(key="link_line").set_value("A")
    assert "Link it all the same" in texts(press(app, "Save").error)[0]
    app.checkbox[0].check()
    assert texts(press(app, "Save").success) == ["Branch 7 is linked to A."]
    assert any("Transformers of grid rts24 are linked" in text for text in texts(app.warning))
