"""A described span, with the loads that its climate puts on it."""

from dataclasses import dataclass, replace

from gridward.app.studies.design.climate import ice_of, pressure_on_ice, site_terrain
from gridward.app.studies.design.description import DERIVED, FITTED, PUBLISHED
from gridward.app.studies.design.setting import Setting
from gridward.app.studies.design.strength import ICE, WIND, WIND_ON_ICE
from gridward.engine.design import gusts, ice, temperature, wind, wind_load
from gridward.engine.design.conductor import Span, Tension
from gridward.engine.design.distributions import Load, LogNormal, level_exceeded
from gridward.engine.design.terrain import TERRAINS, Terrain

YEARS = 50


@dataclass(frozen=True, kw_only=True)
class State:
    name: str
    temperature_c: float
    pressure_pa: float = 0.0
    """Of the reference speed; on ice, of the equivalent speed."""
    ice_kg_per_m: float = 0.0
    is_even: bool = True


@dataclass(frozen=True, kw_only=True, eq=False)
class LoadedSpan:
    span: Span
    diameter_mm: float
    exposure: float
    """With the site factor."""
    gust_factor: float
    drag: float
    pressure: wind.WindPressure
    pressure_on_ice: LogNormal
    ice: Load
    ice_density_kg_per_m3: float
    ice_in_wind_kg_per_m: float
    calm_states: tuple[State, ...]

    def in_wind_times(self, factor: float) -> "LoadedSpan":
        return replace(self, exposure=self.exposure * factor**2)

    def unit_load_pa(self, state: State) -> float:
        return float(
            wind_load.unit_load_pa(
                speed_ms=wind.speed_at_pressure_ms(state.pressure_pa),
                exposure=self.exposure,
                gust_factor=self.gust_factor,
                drag=self.drag,
            )
        )

    def _across_n_per_m(self, pressure_pa: float) -> float:
        state = State(name=WIND, temperature_c=0, pressure_pa=pressure_pa)
        return self.unit_load_pa(state) * self.diameter_mm / 1000

    def thickness_mm(self, state: State) -> float:
        return float(
            ice.thickness_mm(
                mass_kg_per_m=state.ice_kg_per_m,
                diameter_mm=self.diameter_mm,
                density_kg_per_m3=self.ice_density_kg_per_m3,
            )
        )

    def load_ratio(self, state: State) -> float:
        bare = self.span.weight_n_per_m
        resultant = wind_load.resultant_n_per_m(
            weight_n_per_m=bare + ice.GRAVITY * state.ice_kg_per_m,
            wind_n_per_m=self._across_n_per_m(state.pressure_pa),
        )
        return float(resultant) / bare

    def stress_mpa(self, state: State) -> float:
        ratio = self.load_ratio(state)
        return float(self.span.stress_mpa(load_ratio=ratio, temperature_c=state.temperature_c))

    def tension_kn(self, state: State) -> float:
        return self.stress_mpa(state) * self.span.section_mm2 / 1000

    def in_wind(self, years: float) -> State:
        pressure_pa = level_exceeded(self.pressure, chance=1 / years)
        return State(name=WIND, temperature_c=temperature.IN_STRONG_WIND_C, pressure_pa=pressure_pa)

    @property
    def _pressure_in_ice_pa(self) -> float:
        speed = ice.wind_in_heaviest_ice(diameter_mm=self.diameter_mm)
        return float(wind.pressure_pa(speed.median))

    def in_ice(self, years: float) -> State:
        return State(
            name=ICE,
            temperature_c=temperature.IN_ICING_C,
            pressure_pa=self._pressure_in_ice_pa,
            ice_kg_per_m=level_exceeded(self.ice, chance=1 / years),
        )

    def states(self) -> list[State]:
        on_ice = State(
            name=WIND_ON_ICE,
            temperature_c=temperature.IN_ICING_C,
            pressure_pa=level_exceeded(self.pressure_on_ice, chance=1 / YEARS),
            ice_kg_per_m=self.ice_in_wind_kg_per_m,
        )
        uneven = replace(
            self.in_ice(YEARS * ice.UNEVEN_CHANCE), name="uneven ice", pressure_pa=0, is_even=False
        )
        return [*self.calm_states, self.in_wind(YEARS), self.in_ice(YEARS), on_ice, uneven]

    def tensions(self) -> dict[str, Tension]:
        """The yearly maximum's distribution in each state, with all the scatter of its load."""
        windy = Tension(
            span=self.span,
            load=wind_load.with_all_scatter(self.pressure),
            n_per_m_per_unit=self._across_n_per_m(1) * wind_load.BARE_CONDUCTOR.mean_factor,
            is_wind=True,
            temperature_c=temperature.IN_STRONG_WIND_C,
        )
        scatter = wind_load.ICED_CONDUCTOR.dispersion(
            pressure_dispersion=self.pressure_on_ice.dispersion
        )
        icy = Tension(
            span=self.span,
            load=self.ice,
            n_per_m_per_unit=ice.GRAVITY,
            is_wind=False,
            temperature_c=temperature.IN_ICING_C,
            wind_n_per_m=self._across_n_per_m(self._pressure_in_ice_pa),
        )
        both = replace(
            windy,
            load=replace(self.pressure_on_ice, dispersion=scatter),
            temperature_c=temperature.IN_ICING_C,
            ice_n_per_m=ice.GRAVITY * self.ice_in_wind_kg_per_m,
        )
        return {WIND: windy, ICE: icy, WIND_ON_ICE: both}


def span_length_m(setting: Setting) -> float:
    if setting.line:
        setting.sheet.offer("span.length_m", setting.line.longest_span_m)
    return float(setting.sheet.need("span.length_m"))


def exposure_and_gust(setting: Setting) -> tuple[Terrain, float, float]:
    """The terrain, the exposure with the site factor, and the gust factor by the short formula."""
    sheet = setting.sheet
    terrain = site_terrain(sheet)
    if setting.line:
        sheet.offer("site.site_factor", float(setting.line.towers.site_factor.max()))
    exposure = float(terrain.exposure(sheet.need("conductor.height_m")))
    if terrain.drag > TERRAINS["rough-open"].drag and sheet.get("span.gust_method") == "short":
        rough = "The short formula for gusts was made for open terrain, and this is rougher."
        sheet.warn("gust_formula_out_of_range", rough)
    gust_factor = float(gusts.gust_factor(span_m=span_length_m(setting), exposure=exposure))
    sheet.methods += ["Wind load (2.1)", "Gust factor (2.34)"]
    return terrain, exposure * sheet.get("site.site_factor") ** 2, gust_factor


def loaded_span(setting: Setting) -> LoadedSpan:
    sheet = setting.sheet
    weight = sheet.need("conductor.weight_n_per_m")
    span = Span(
        length_m=span_length_m(setting),
        weight_n_per_m=weight,
        section_mm2=sheet.need("conductor.section_mm2"),
        modulus_mpa=sheet.need("conductor.modulus_mpa"),
        expansion_per_k=sheet.need("conductor.expansion_per_k"),
        known_stress_mpa=sheet.need("span.known_stress_mpa"),
        known_temperature_c=sheet.need("span.known_temperature_c"),
        known_load_ratio=1 + sheet.get("span.known_ice_n_per_m") / weight,
        creep_strain=sheet.get("span.creep_strain"),
    )
    terrain, exposure, gust_factor = exposure_and_gust(setting)
    diameter_mm, height_m = sheet.get("conductor.diameter_mm"), sheet.get("conductor.height_m")
    factor = float(ice.mass_factor(diameter_mm=diameter_mm, height_m=height_m))
    loaded = LoadedSpan(
        span=span,
        diameter_mm=diameter_mm,
        exposure=exposure,
        gust_factor=gust_factor,
        drag=sheet.get("conductor.drag"),
        pressure=setting.wind.pressure,
        ice=ice_of(sheet),
        pressure_on_ice=pressure_on_ice(sheet),
        ice_density_kg_per_m3=sheet.get("ice.density_kg_per_m3"),
        ice_in_wind_kg_per_m=ice.MASS_IN_HIGHEST_WIND.median * factor,
        calm_states=(
            State(name="everyday", temperature_c=sheet.get("span.everyday_temperature_c")),
            State(name="hottest", temperature_c=sheet.get("span.highest_temperature_c")),
            State(name="cold", temperature_c=_coldest_c(setting)),
        ),
    )
    sheet.note("Temperature in strong wind", temperature.IN_STRONG_WIND_C, "°C", PUBLISHED)
    sheet.note("Temperature in icing", temperature.IN_ICING_C, "°C", PUBLISHED)
    sheet.methods.append("The conductor's equation of state (2.45)")
    sheet.methods.append("Its strength against tension (3.1)")
    sheet.assume("The span is level, between fixed points, and square to the wind.")
    sheet.assume(
        "The conductor is linearly elastic, which overstates the tension near breaking, and so "
        "the risk."
    )
    others = f"{ice.UNEVEN_SHARE:.0%}"
    sheet.assume(f"In uneven ice three spans carry the ice shown, and the others {others}.")
    is_short = sheet.get("span.gust_method") == "short"
    return loaded if is_short else _in_detail(setting, loaded, terrain)


def _in_detail(setting: Setting, loaded: LoadedSpan, terrain: Terrain) -> LoadedSpan:
    sheet, windy = setting.sheet, loaded.in_wind(YEARS)
    at_site = terrain.ratio_at_10_m * sheet.get("site.site_factor")
    response = gusts.gust_response(
        terrain,
        span_m=loaded.span.length_m,
        height_m=sheet.get("conductor.height_m"),
        speed_ms=at_site * wind.speed_at_pressure_ms(windy.pressure_pa),
        mass_kg_per_m=loaded.span.weight_n_per_m / ice.GRAVITY,
        tension_n=1000 * loaded.tension_kn(windy),
        diameter_mm=loaded.diameter_mm,
        drag=loaded.drag,
        turbulence_scale_m=sheet.get("span.turbulence_scale_m"),
    )
    sheet.note("Gusts: variation of the force", float(response.variation), "", DERIVED)
    sheet.note("Gusts: peak factor", float(response.peak_factor), "", DERIVED)
    sheet.note("Gusts: deviation of the peak factor", float(response.peak_factor_sd), "", DERIVED)
    sheet.methods[sheet.methods.index("Gust factor (2.34)")] = "Gust factor (2.6, 2.24, 2.26)"
    sheet.assume("The source's most exact method gives gusts 8 to 12% stronger.")
    return replace(loaded, gust_factor=float(response.gust_factor))


def _coldest_c(setting: Setting) -> float:
    sheet = setting.sheet
    ways = ("climate.annual_minima_c", "climate.median_minimum_c", "span.lowest_temperature_c")
    way = sheet.only_one(*ways)
    if way not in ways[:2]:
        return float(sheet.get(ways[2]))
    fit = temperature.frost_of_minima if way == ways[0] else temperature.frost_of_median
    coldest_c = -level_exceeded(fit(sheet.get(way)), chance=1 / YEARS)
    sheet.note(f"{YEARS}-year lowest temperature", coldest_c, "°C", FITTED)
    return coldest_c
