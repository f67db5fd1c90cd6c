"""What each stored tower was designed for, and the terrain that it stands in."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np

from gridward.app.core.options.design_rules import DesignRule, design_rule
from gridward.app.core.options.design_wind import (
    LEAST_DESIGN_WIND_MS,
    MOST_DESIGN_WIND_MS,
    DesignStrengthOptions,
)
from gridward.app.core.options.weather import ConversionOptions, FleetClimateOptions
from gridward.app.core.results import Inputs
from gridward.app.core.validation import parsed, unknown
from gridward.app.inputs.site_winds import SiteWinds
from gridward.engine.errors import InputError
from gridward.engine.line.fragility import FragilityRow
from gridward.engine.line.towers import DESIGN_WIND, DesignWind, Line
from gridward.engine.strength import design_wind as engine
from gridward.engine.strength.published_curves import GUST_CURVES
from gridward.engine.strength.terrain import terrain_factor, with_terrain
from gridward.etl.reading.stated_winds import StatedWind, stated_wind
from gridward.schema.sql import Row, fetch_column

COLUMNS = (
    *("design_wind_ms", "utilisation", "design_group"),
    *("terrain_category", "height_m", "commissioned"),
)
"""What is read of each tower."""
_FACTORS = ("gust_factor", "hourly_factor")
_NO_RULE = DesignRule()


class Designs:
    """A condition goes first; then the tower's design wind, its line's, a rule, the one for all."""

    def __init__(self, inputs: Inputs, options: DesignStrengthOptions) -> None:
        """Call it under the lock."""
        self.options = options
        self.rules = {
            f"rule {number}": design_rule(text)
            for number, text in enumerate(options.design_rules or (), start=1)
        }
        if for_all := _for_all(options):
            self.rules["all towers"] = for_all
        named = fetch_column(inputs.connection, "SELECT DISTINCT condition FROM towers")
        has_gusts = GUST_CURVES.keys() & {*named, options.default_condition}
        converts = any(r.wind and r.wind.measure != "mean" for r in self.rules.values())
        names = _FACTORS if has_gusts or converts else ()
        self.conversion = parsed(ConversionOptions, _followed(inputs, options, names), "Options")
        self.sites: SiteWinds | None = None
        if any(rule.return_period_years for rule in self.rules.values()):
            values = _followed(inputs, options, list(FleetClimateOptions.model_fields))
            station = vars(options).get("station") if self.is_of_years else None
            self.sites = SiteWinds(inputs, parsed(FleetClimateOptions, values, "Options"), station)
        self.undecided: dict[str, Counter[str]] = {}
        """By line and rule: the towers that lack the voltage or the year that the rule asks."""
        self._speeds_ms = {
            source: self._reference_ms(source, rule.wind)
            for source, rule in self.rules.items()
            if rule.wind
        }

    @property
    def is_of_years(self) -> bool:
        """Whether the study is one of a wind climate, and not of one storm."""
        return "storm_rate" in vars(self.options)

    def curves(self, stored: Sequence[Row]) -> list[Row]:
        """The stored ones, and the built-in ones that they leave room for, as rows of one shape."""
        own = [row for row in stored if row["condition"] != DESIGN_WIND]
        taken, gust_factor = {row["condition"] for row in own}, self.conversion.gust_factor
        published = [
            asdict(row)
            | {
                "borrowed": True,
                "caveat": f"Half collapse in a 3-second gust of {curve.median_kmh:g} km/h, here "
                f"divided by {gust_factor:g}, whatever the role, angle and ice. {curve.credit}",
            }
            for curve in GUST_CURVES.values()
            if curve.condition not in taken
            for row in curve.rows(gust_factor=gust_factor)
        ]
        designed = [asdict(row) | {"borrowed": False, "caveat": None} for row in self._curves()]
        curves = [*own, *published, *designed]
        known = sorted({row["condition"] for row in (*own, *published)})
        if (condition := self.options.default_condition) and condition not in known:
            raise unknown("tower condition", condition, known)
        return curves

    def applied(self, line: Line, recorded: Row, towers: Sequence[Row]) -> Line:
        """The line as `build_line` made it of these rows, with its terrain and its strength."""
        line = with_terrain(line, [self._terrain_factor(recorded, tower) for tower in towers])
        if condition := self.options.default_condition:
            line = _with_default_condition(line, condition)
        is_wistl = self.options.design_curves == "wistl"
        designs = self._designs(line.line_id, recorded, towers)
        return engine.with_design_winds(line, designs, by_wistl=is_wistl)

    def _curves(self) -> list[FragilityRow]:
        if self.options.design_curves == "wistl":
            return engine.wistl_curves()
        return engine.design_curves(
            dispersion=self.options.design_dispersion, anchor_strength=self.options.anchor_strength
        )

    def _terrain_factor(self, line: Row, tower: Row) -> float | None:
        category = tower["terrain_category"] or line.get("terrain_category")
        if not category or tower["site_factor"] is not None:
            return None
        return terrain_factor(
            category,
            height_m=tower["height_m"] or self.options.default_tower_height_m,
            design_category=self.options.design_terrain_category,
        )

    def _designs(self, line_id: str, line: Row, towers: Sequence[Row]) -> list[DesignWind | None]:
        designs: list[DesignWind | None] = []
        of_site: dict[float, list[float]] = {}
        undecided = self.undecided[line_id] = Counter()
        for number, tower in enumerate(towers):
            if tower["condition"] not in (None, DESIGN_WIND):
                designs.append(None)
                continue
            source, rule = "tower" if tower["design_wind_ms"] else "line", _NO_RULE
            if not (speed_ms := tower["design_wind_ms"] or line.get("design_wind_ms")):
                source, rule = self._rule(line, tower, undecided)
                speed_ms = self._speeds_ms.get(source)
            if (years := rule.return_period_years) and self.sites:
                if years not in of_site:
                    places = np.array([(t["latitude"], t["longitude"]) for t in towers], float)
                    of_site[years] = self.sites.speeds_ms(line_id, line, places, years).tolist()
                source, speed_ms = f"site's {years:g}-year wind", of_site[years][number]
            if speed_ms is None:
                _refuse_bare_design_condition(line_id, tower)
                designs.append(None)
                continue
            utilisation = tower["utilisation"] or line.get("utilisation") or rule.utilisation
            group = tower["design_group"] or line.get("design_group") or rule.group
            designs.append(
                DesignWind(speed_ms, utilisation or self.options.utilisation, group, source)
            )
        return designs

    def _rule(self, line: Row, tower: Row, undecided: Counter[str]) -> tuple[str, DesignRule]:
        """The first that holds, or an empty one."""
        if not self.rules:
            return "", _NO_RULE
        built = tower["commissioned"] or line.get("commissioned")
        facts = {"voltage_kv": line.get("voltage_kv"), "year_built": built and built.year}
        for source, rule in self.rules.items():
            if holds := rule.holds_for(facts):
                return source, rule
            if holds is None:
                undecided[source] += 1
        return "", _NO_RULE

    def _reference_ms(self, source: str, wind: StatedWind) -> float:
        speed_ms = wind.reference_ms(**self.conversion.model_dump(include={*_FACTORS}))
        if not LEAST_DESIGN_WIND_MS <= speed_ms <= MOST_DESIGN_WIND_MS:
            raise InputError(
                f"The design wind of {source} is {speed_ms:.3g} m/s as a 10-minute mean, outside "
                f"{LEAST_DESIGN_WIND_MS} to {MOST_DESIGN_WIND_MS}. Check its unit."
            )
        return speed_ms


def _for_all(options: DesignStrengthOptions) -> DesignRule | None:
    if options.design_wind:
        return DesignRule(wind=stated_wind(options.design_wind))
    if options.design_wind_ms:
        return DesignRule(wind=StatedWind(options.design_wind_ms, "mean"))
    years = options.design_return_period_years
    return DesignRule(return_period_years=years) if years else None


def _followed(inputs: Inputs, options: DesignStrengthOptions, names: Sequence[str]) -> Row:
    """The study's own values of these options, and the basis's of those that it does not take."""
    own = {name: value for name, value in vars(options).items() if name in names}
    return own | inputs.follow(name for name in names if name not in own)


def _with_default_condition(line: Line, condition: str) -> Line:
    bare = {each.tower_id for each in line.inferences if each.field == "condition"}
    why = f"no condition given, so taken as {condition}"
    return replace(
        line.with_new_towers([condition if name in bare else None for name in line.tower_ids]),
        inferences=tuple(
            each._replace(value=condition, reason=why) if each.field == "condition" else each
            for each in line.inferences
        ),
    )


def _refuse_bare_design_condition(line_id: str, tower: Row) -> None:
    if tower["condition"] == DESIGN_WIND:
        raise InputError(
            f"Line {line_id}, tower {tower['tower_id']}: its condition is {DESIGN_WIND}, but it "
            "has no design wind.",
            fix="Give it a {column:design_wind_ms}, or pass {design_wind}.",
        )
