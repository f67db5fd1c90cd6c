"""One look for every chart. The colours are Okabe and Ito's, which suit colour-blind readers."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import altair as alt
import pandas as pd

from gridward.app.export.names import title
from gridward.schema.results.base import Record

BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
COLOURS = (BLUE, ORANGE, GREEN, VERMILION, "#CC79A7", "#56B4E9", "#000000", "#F0E442")
INK, GREY, PALE = "#1F2933", "#8793A0", "#DDE3E9"
_RAMP = ("#B5D9F0", "#56B4E9", BLUE, "#004A75", "#001B2B", ORANGE, VERMILION, "#CC79A7", "#000000")
FIGURES, PERCENT = ",.9~g", ".4~p"  # left to itself, Vega may round two ticks to one label
SAMPLING_WHISKERS = (
    "A whisker is two standard errors of sampling either way, without the wind fit's uncertainty."
)
NEARLY_ZERO = 1e-300  # Vega finds no ticks for less
BAND_OPACITY = 0.18
WIDTH, HEIGHT = 900, 320
_STANDALONE_WIDTH = 720
YEARS = alt.Axis(labelAngle=0, labelOverlap="parity", labelSeparation=8, labelFlush=False)

Chart = Any  # Altair's layered and concatenated charts share no public type
# On a phone, legends and their entries go one below the other. A file has no window. Naming
# the width makes Vega ask again when the phone is turned.
IS_NARROW, _PHONE_PIXELS = "isValid(width) && windowSize()[0] < 640", 290
_STACKED = "{direction: 'vertical', margin: 4}"
_LEGEND_FIT: dict[str, Any] = {
    "columns": alt.ExprRef(f"{IS_NARROW} ? 2 : 0"),
    "layout": alt.ExprRef(f"{IS_NARROW} ? {_STACKED} : {{}}"),
}
SHORT_NUMBER = "replace(format(datum.value, '~s'), 'G', 'bn')"


def frame(rows: Iterable[Record], **extra: Any) -> pd.DataFrame:
    return pd.DataFrame([row.model_dump() for row in rows]).assign(**extra)


def colour(field: str, values: Sequence[str], colours: Sequence[str] = COLOURS) -> alt.Color:
    scale = alt.Scale(domain=list(values), range=list(colours))
    return alt.Color(f"{field}:N", scale=scale, title=None).legend(columns=legend_columns(values))


def ramp(count: int) -> list[str]:
    """From light to dark, for ordered classes."""
    return list(_RAMP[:count])


def tips(*names: str, **titles: str) -> list[alt.Tooltip]:
    """Tooltips: a name alone is a figure, and `name=title` is shown as it is."""
    words = [alt.Tooltip(f"{name}:N", title=text) for name, text in titles.items()]
    return words + [alt.Tooltip(f"{name}:Q", title=title(name), format=",.4~r") for name in names]


def legend_columns(labels: Iterable[str], most: int = 0) -> alt.ExprRef:
    """As many as fit a phone, and otherwise at `most` so many. 0 is a single row."""
    longest = max((len(str(label)) for label in labels), default=0)
    fitting = max(_PHONE_PIXELS // (6 * longest + 30), 1)
    return alt.ExprRef(f"{IS_NARROW} ? {min(fitting, most or fitting)} : {most}")


def whole_numbers(largest: float) -> alt.Axis:
    """Vega would put ticks between the integers of a short axis."""
    return alt.Axis(format="d", tickCount=int(max(1, min(largest, 10))), tickMinStep=1)


def styled(chart: Chart, height: int | None = None) -> Chart:
    sized = chart.properties(height=height) if height else chart
    return (
        sized.configure_axis(labelColor=INK, titleColor=INK, gridColor="#EDF0F3", labelLimit=260)
        .configure_legend(
            orient="top", labelColor=INK, titleColor=INK, labelLimit=320, offset=8, **_LEGEND_FIT
        )
        .configure_title(color=INK, anchor="start", fontSize=12, fontWeight="normal")
        .configure_view(stroke=None)
    )


def standalone(chart: Chart) -> Chart:
    """For a notebook or a report, where no page gives it a size."""
    own = styled(chart).copy()
    for part in parts_with_rows(own):
        figures = part.data.select_dtypes(float)
        rows = part.data.assign(**figures.mask(figures.abs() < NEARLY_ZERO, 0))
        part.data = alt.to_values(rows)  # Altair refuses a frame of over 5,000 rows
    if own.width is alt.Undefined:
        own.width = _STANDALONE_WIDTH
    size = round(11.5 * own.width / _STANDALONE_WIDTH)  # all print at one width
    fonts = {"labelFontSize": size, "titleFontSize": size, "titleFontWeight": "normal"}
    config = own.config.to_dict()
    config["axis"] |= fonts
    config["legend"] |= fonts
    config["view"] |= {"continuousHeight": 220, "step": 24}
    fit = "fit-x" if own.height is alt.Undefined else "fit"
    return own.properties(autosize=fit).configure(**config, text={"fontSize": size - 1})


def data_of(chart: Chart) -> pd.DataFrame:
    """The rows that a chart draws. If its layers differ in theirs, `layer` tells them apart."""
    distinct: list[pd.DataFrame] = []
    for rows in (part.data for part in parts_with_rows(chart)):
        if not any(rows.equals(other) for other in distinct):
            distinct.append(rows)
    if len(distinct) == 1:
        return distinct[0]
    numbered = dict(enumerate((rows.astype(object) for rows in distinct), start=1))
    return pd.concat(numbered, names=["layer"]).reset_index(level=0)


def parts_with_rows(chart: Chart) -> Iterator[Chart]:
    if isinstance(getattr(chart, "data", None), pd.DataFrame):
        yield chart
    for name in ("layer", "hconcat", "vconcat", "concat", "spec"):
        if (parts := getattr(chart, name, alt.Undefined)) is not alt.Undefined:
            for part in parts if isinstance(parts, list) else [parts]:
                yield from parts_with_rows(part)


def whiskers(rows: pd.DataFrame, across: alt.Y, low: str, high: str) -> Chart:
    """An interval for each row of a horizontal chart, dashed where it has no upper end."""
    base = alt.Chart(rows).encode(y=across, tooltip=tips(low, high))
    caps = [base.mark_tick(color=INK, size=9).encode(x=f"{end}:Q") for end in (low, high)]
    layers = [base.mark_rule(color=INK).encode(x=f"{low}:Q", x2=f"{high}:Q"), *caps]
    if len(unbounded := rows[rows[low].notna() & rows[high].isna()]):
        to_the_edge = alt.Chart(unbounded).mark_rule(color=INK, strokeDash=[3, 3])
        layers.append(to_the_edge.encode(y=across, x=f"{low}:Q", x2=alt.value("width")))
    return alt.layer(*layers)


def with_sampling_error(rows: pd.DataFrame, value: str, error: str) -> pd.DataFrame:
    """Adds `low` and `high`, two standard errors either way. Nothing is rarer than never."""
    reach = 2 * rows[error]
    return rows.assign(low=(rows[value] - reach).clip(lower=0), high=rows[value] + reach)


def upright_whiskers(rows: pd.DataFrame, along: alt.X, *, is_crowded: bool = False) -> Chart:
    """From `low` to `high`, in a colour that shows on dark bars. Caps reveal the shortest."""
    base = alt.Chart(rows).encode(x=along, tooltip=tips("low", "high"))
    rule = base.mark_rule(color=VERMILION).encode(y="low:Q", y2="high:Q")
    cap = base.mark_tick(color=VERMILION, size=9, orient="horizontal", opacity=1)
    return rule if is_crowded else alt.layer(rule, cap.encode(y="low:Q"), cap.encode(y="high:Q"))


def height_for(rows: int) -> int:
    """Of a horizontal chart, with its axis and legend."""
    return 110 + 30 * rows
