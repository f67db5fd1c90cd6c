"""Charts, maps and networks on a page."""

from collections.abc import Callable, Collection
from functools import partial

import altair as alt
import pandas as pd
import streamlit as st
from altair.utils.schemapi import disable_debug_mode

from gridward.app.charts.network import Marking, network_chart
from gridward.app.charts.network_layout import has_coordinates
from gridward.app.charts.style import HEIGHT, WIDTH, Chart, data_of, styled
from gridward.app.ui.parts.downloads import offer_chart_data
from gridward.engine.grid.network import Network

# Altair would check each part as it is made, which takes longer than drawing. The whole is checked.
disable_debug_mode()


def show_chart(
    chart: Chart, *, height: int | None = None, data: Callable[[], pd.DataFrame] | None = None
) -> None:
    """With a download of what it draws, or of `data` if it draws only part of that."""
    if height is None and chart.height is alt.Undefined:
        height = HEIGHT
    with st.container(gap=None, horizontal_alignment="right"):
        st.altair_chart(styled(chart, height), width="stretch")
        offer_chart_data(data or partial(data_of, chart))


def show_network(
    network: Network, *, branches: Marking = None, buses: Marking = None, out: Collection[str] = ()
) -> None:
    with st.container(width=WIDTH):  # a stretched map would be out of shape
        show_chart(network_chart(network, branches=branches, buses=buses, out=out))
    placing = (
        "North is at the top, and buses at one site are moved apart."
        if has_coordinates(network)
        else "The drawing is schematic, not a map."
    )
    crossed = " A cross marks a branch that is out." * (
        bool(out) or not network.branches.in_service.all()
    )
    st.caption(
        f"{placing}{crossed} Larger buses have more load. Point at a part for its figures, "
        "drag to move, scroll to zoom, and double-click to see it all."
    )
