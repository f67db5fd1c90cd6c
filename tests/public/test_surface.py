"""What a release has offered stays: see "What stays stable" in docs/sql-and-python.md."""

from tests.public.surface import LIST, as_text, entries, surface


def test_the_public_names_are_those_listed():
    listed, present = entries(LIST.read_text("utf-8")), entries(as_text(surface()))

    assert sorted(listed - present) == [], "Users rely on these. Put them back."
    assert sorted(present - listed) == [], "If these are meant to stay, run `make surface`."
