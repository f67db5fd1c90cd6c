"""A map's legend, as text that wraps to any width."""

import html
from collections.abc import Sequence
from typing import Literal, NamedTuple

import streamlit as st

Symbol = Literal["line", "dashes", "dot", "ring", "area"]
_SYMBOLS: dict[Symbol, str] = {
    "line": "width:18px;height:5px;border-radius:3px;background:{}",
    "dashes": "width:18px;border-top:2px dashed {}",
    "dot": "width:11px;height:11px;border-radius:50%;background:{}",
    "ring": "width:12px;height:12px;border-radius:50%;border:2px solid {}",
    "area": "width:18px;height:12px;opacity:0.6;border:1px solid #8793A0;background:{}",
}
_ROW = "display:flex;flex-wrap:wrap;gap:0.1rem 0.9rem;font-size:0.87rem"
_ITEM = "display:inline-flex;align-items:center;gap:0.35rem"


class Key(NamedTuple):
    text: str
    colour: str
    symbol: Symbol = "line"


def show_legend(title: str, keys: Sequence[Key]) -> None:
    items = [f"<b>{html.escape(title)}</b>"] * bool(title) + [
        f'<span style="{_ITEM}"><i style="{_SYMBOLS[key.symbol].format(key.colour)}"></i>'
        f"{html.escape(key.text)}</span>"
        for key in keys
    ]
    st.html(f'<div class="legend" style="{_ROW}">{"".join(items)}</div>')
