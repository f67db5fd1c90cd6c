import io
import random
import re
import zipfile
from collections import Counter

import pytest

from gridward.engine.errors import InputError
from tests.etl.formats.outages.files import batch_of, counts, reasons, sample, values, warnings

XML = sample("entsoe.xml")
OTHER = XML.replace("example-1", "example-2")
CANCELLED = XML.replace("<TimeSeries>", "<docStatus><value>A09</value></docStatus><TimeSeries>")


def zipped(*documents):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for number, document in enumerate(documents):
            archive.writestr(f"{number}.xml", document)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [XML, zipped(XML), XML.encode("utf-16"), "\n" + XML, re.sub(r"<(/?)(?=\w)", r"<\1x:", XML)],
    ids=["plain", "zip", "utf-16", "blank line", "prefixes"],
)
def test_several_periods_are_one_outage(content):
    batch = batch_of("outages", content)
    assert values(batch, "start", "end", "kind", "cause") == [
        ("2024-03-04 06:00", "2024-03-06 18:00", "forced", "Failure")
    ]
    assert values(batch, "outage_id", "asset_id", "asset_class", "other:Asset name") == [
        ("example-1", "00T-EXAMPLE----1", "line", "Älder & Birch 380")
    ]


def test_each_asset_of_a_document_is_out():
    asset = re.search(r"(?s)<Asset_RegisteredResource>.*</Asset_RegisteredResource>", XML)[0]
    both = XML.replace(asset, asset + asset.replace("----1", "----2").replace("B21", "B24"))
    assert values(batch_of("outages", both), "asset_class") == [("line",), ("power_transformer",)]


def test_the_series_own_times_come_first():
    own = """<end_DateAndOrTime.date>2024-03-09</end_DateAndOrTime.date>
        <end_DateAndOrTime.time>12:00:00+01:00</end_DateAndOrTime.time></TimeSeries>"""
    batch = batch_of("outages", XML.replace("</TimeSeries>", own))
    assert values(batch, "end") == [("2024-03-09 11:00",)]


def test_the_last_revision_stands():
    later = XML.replace(">2</rev", ">10</rev").replace("03-06", "03-07")
    batch = batch_of("outages", zipped(later, XML))
    assert (counts(batch), values(batch, "end")) == ((1, 1, 0), [("2024-03-07 18:00",)])


def test_a_cancelled_outage_is_left_out():
    batch = batch_of("outages", zipped(CANCELLED, XML, OTHER))
    assert (counts(batch), values(batch, "outage_id")) == ((1, 2, 0), [("example-2",)])


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (XML[:-40], "damaged XML"),
        (XML.replace("&amp;", "&name;"), "undefined entity"),
        (XML.replace("Asset_Registered", "Production_Registered"), "no transmission asset"),
        (XML.replace("A54", "A99"), "business type"),
        (XML.replace("06:00Z", "06:00"), "not a time with a zone"),
        (XML.replace("00T-EXAMPLE----1", ""), "a value is required"),
    ],
    ids=lambda text: text[:24],
)
def test_one_bad_document_does_not_stop_the_rest(document, reason):
    batch = batch_of("outages", zipped(OTHER, document, "Read me"))
    assert counts(batch) == (1, 0, 1)
    assert reason in reasons(batch)[2]
    assert "Not read" in warnings(batch)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("rest", ["", ' [<!ENTITY name "text">]', ' SYSTEM "own.dtd"'])
def test_a_document_type_is_refused(rest, encoding):
    declared = XML.replace("?>", f"?><!DOCTYPE Unavailability_MarketDocument{rest}>")
    with pytest.raises(InputError, match="DTD"):
        batch_of("outages", declared.encode(encoding))


def test_a_zone_is_not_needed_and_says_so():
    assert "Ignored --timezone" in warnings(batch_of("outages", XML, timezone="Europe/Paris"))


def test_damage_never_ends_in_a_traceback():
    rng, outcomes = random.Random(1), Counter()
    pieces = [b"", b"<", b">", b"&", b"\x00", b"\xff", b"9" * 30, b"-", b"'", "²".encode(), b"<a/>"]
    for _ in range(300):
        content = bytearray(XML.encode())
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(content))
            content[at : at + rng.choice([0, 1, 1, 20])] = rng.choice(pieces)
        try:
            outcomes[counts(batch_of("outages", bytes(content)))] += 1
        except InputError:
            outcomes["refused"] += 1
    assert set(outcomes) == {(1, 0, 0), (0, 0, 1), "refused"}
