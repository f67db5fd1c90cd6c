"""What the checks of a span and of its clearances answer."""

from gridward.schema.results.base import Record
from gridward.schema.results.design import DesignLevel, DesignResult


class SpanState(Record):
    headline = (
        "state",
        "temperature_c",
        "wind_ms",
        "ice_mm",
        "stress_mpa",
        "tension_kn",
        "sag_m",
        "annual_risk",
    )

    state: str
    """Everyday, hottest, or a state of load at its 50-year level."""
    temperature_c: float
    """Of the conductor."""
    wind_ms: float | None = None
    """The 10-minute mean at 10 m in open terrain, before the site factor."""
    ice_kg_per_m: float | None = None
    """On the conductor; in uneven ice, on the heavier spans."""
    ice_mm: float | None = None
    """Its radial thickness."""
    wind_pressure_pa: float | None = None
    """On the bare diameter, with height, drag and gusts."""
    wind_load_kn: float | None = None
    """On the whole span of one conductor."""
    load_ratio: float
    """The resultant load over the bare weight."""
    stress_mpa: float | None = None
    """Null in uneven ice, for which there is no formula."""
    tension_kn: float | None = None
    """Of one conductor."""
    sag_m: float | None = None
    """In the plane of the resultant load."""
    angle_pull_kn: float | None = None
    """The mean resultant of the tensions on an angle tower."""
    annual_risk: float | None = None
    """The chance that this state breaks the conductor in a year."""


class SpanScatter(Record):
    state: str
    """wind, ice, or wind on ice."""
    conductor_wind_dispersion: float
    """Of the conductors' wind load on a tower. It fits the distribution's body, not its tail."""
    tower_wind_dispersion: float
    """Of the wind load on the tower itself."""
    tension_dispersion: float
    """Of the tension, near its 50-year value."""
    angle_pull_dispersion: float | None = None
    """Of the resultant on an angle tower."""
    weight_wind_correlation: float
    """Of the conductors' weight on a tower and their wind load."""
    weight_ice_correlation: float | None = None
    """Of that weight and the weight of their ice."""
    ice_pull_correlation: float | None = None
    """Of the weight of ice and the resultant, or the tension where no angle is given."""


class SpanLevel(DesignLevel):
    wind_tension_kn: float
    """In that wind."""
    ice_kg_per_m: float
    """With the same return period."""
    ice_tension_kn: float
    """Under that ice."""


class DesignSpan(DesignResult):
    """A conductor's loads, tension and sag, and the risk that it or its string breaks."""

    study = "design_span"
    main_table = "states"

    governing_load: str
    """The one that gives the most risk."""
    beta: float
    """The conductor's reliability index. It has no target: cost sets its tension."""
    string_beta: float | None = None
    """The tension string's."""
    string_target_beta: float | None = None
    """The towers' target, plus the margin of strings."""
    string_needed_kn: float | None = None
    """The design load that meets that target."""
    breaking_strength_kn: float
    """The conductor's."""
    exposure_factor: float
    """What height, terrain and site multiply the wind's pressure by."""
    gust_factor: float
    """The load's peak over its mean."""
    ice_tension_at_other_height_kn: float | None = None
    """In the 50-year ice, scaled from this span's."""
    broken_conductor_pull_kn: float
    """The most that an anchor feels when the conductor breaks at everyday tension."""
    fallen_tower_pull_kn: float
    """The most that its neighbour feels, for each conductor, when a tower falls at that tension."""
    dropped_string_tension_kn: float
    """After a suspension string drops."""
    dropped_string_sag_m: float
    """After a suspension string drops."""
    states: list[SpanState]
    """Loads, tension and sag in each state."""
    scatter: list[SpanScatter]
    """How the loads on a tower scatter and go together, for its load cases."""
    levels: list[SpanLevel]
    """The loads of IEC 60826, and the tensions that they give."""


class GapCheck(Record):
    stress: str
    """switching surges, lightning, or operating voltage."""
    gap_needed_m: float
    """Between the swung conductor and the tower."""
    strength_kv: float
    """The crest voltage that flashes that gap over in half of all trials."""
    wind_ms: float
    """The 10-minute mean at 10 m that goes with this stress."""
    swing_deg: float
    """Of the string with the least weight span, at the gusts' peak."""
    swing_sd_deg: float
    """By how much gusts move it."""
    crossarm_needed_m: float
    """To leave the gap at that swing."""
    margin_m: float
    """The crossarm less that."""


class GapLevel(DesignLevel):
    swing_deg: float
    """Of the string with the least weight span, in that wind."""
    gap_m: float
    """What it leaves to the tower."""


class DesignClearance(DesignResult):
    """The crossarm that keeps a swinging conductor clear of its tower, and the risk of flashover.

    The annual risk is that of a flashover on the line at the operating voltage.
    """

    study = "design_clearance"
    main_table = "gaps"

    governing_stress: str
    """The one that needs the longest crossarm."""
    crossarm_m: float
    """The description's, or else the one that is needed."""
    crossarm_needed_m: float
    """For all stresses."""
    arcing_distance_m: float
    """The description's, or else the one that switching surges need."""
    arcing_distance_needed_m: float | None = None
    """For the target risk under switching surges."""
    string_flashover_risk: float | None = None
    """For each switching operation, along the strings of all phases."""
    tower_flashover_risk: float | None = None
    """For each switching operation, to the towers, over the everyday wind."""
    equivalent_towers: float | None = None
    """So many under the open end's surge have the risk of the whole line."""
    switching_safety_factor: float | None = None
    """The strength that a string needs for the target, over the 2% surge."""
    gaps: list[GapCheck]
    """What each stress needs."""
    levels: list[GapLevel]
    """The winds of IEC 60826, and the gaps that they leave."""
