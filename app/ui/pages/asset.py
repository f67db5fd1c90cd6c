"""One asset, line or tower."""

from gridward.app.ui import navigation


def show() -> None:
    navigation.link("assets")
