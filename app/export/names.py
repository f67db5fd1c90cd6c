"""What columns, options and codes are called on a page and in a report."""

import re
from collections.abc import Callable, Mapping
from decimal import Decimal

from gridward.app.export.labels import cell, label

_NAMES = {
    "loc_ms": "Location (m/s)",
    "low_ms": "Interval from (m/s)",
    "high_ms": "Interval to (m/s)",
    "return_period_years": "Return period (years)",
    "return_periods_years": "Return periods (years)",
    "break_even_years": "Breaks even (years)",
    "years": "Horizon (years)",
    "per_year": "Times a year",
    "per_year_error": "Standard error",
    "loaded_at": "Loaded (UTC)",
    "last_loaded_at": "Last changed (UTC)",
    "start_time": "Start (UTC)",
    "end_time": "End (UTC)",
    "row_number": "Row",
    "row_text": "Whole row",
    "column_name": "Column",
    "sha256": "SHA-256",
    "asset_class": "Class",
    "substation_type": "Type",
    "group_name": "Group",
    "loaded_by": "By",
    "break_time_milliseconds": "Break time (ms)",
    "close_time_milliseconds": "Close time (ms)",
    "ultimate_breaking_ka": "Ultimate breaking, Icu (kA)",
    "service_breaking_percent": "Service breaking, Ics (% of Icu)",
    "making_capacity_ka": "Making capacity, Icm (kA)",
    "short_time_current_ka": "Short-time current (kA)",
    "nema_breaking_ka": "NEMA breaking (kA)",
    "iec_947_2_class": "IEC 947-2 class",
    "reactive_power_kvar": "Reactive power (kvar)",
    "losses_w_per_kvar": "Losses (W/kvar)",
    "allowed_overcurrent_percent": "Allowed over-current (%)",
    "allowed_overvoltage_percent": "Allowed over-voltage (%)",
    "h2_ppm": "H2 (ppm)",
    "ch4_ppm": "CH4 (ppm)",
    "c2h6_ppm": "C2H6 (ppm)",
    "c2h4_ppm": "C2H4 (ppm)",
    "c2h2_ppm": "C2H2 (ppm)",
    "co_ppm": "CO (ppm)",
    "co2_ppm": "CO2 (ppm)",
    "o2_ppm": "O2 (ppm)",
    "n2_ppm": "N2 (ppm)",
    "moisture_ppm": "Moisture (ppm)",
    "furan_ppm": "Furan (ppm)",
    "acidity_mg_koh_per_g": "Acidity (mg KOH/g)",
    "utilisation_percent": "Utilisation (%)",
    "life_scale_years": "Life scale (years)",
    "outage_id": "Id in the log",
    "start": "From",
    "end": "Until (not included)",
    "where": "Further conditions",
    "momentary_seconds": "Momentary below (s)",
    "degrees_of_freedom": "Upper bound's degrees of freedom",
    "exposure_years": "Exposure (unit-years)",
    "exposure_km_years": "Exposure (km-years)",
    "rate_per_year": "Rate a year",
    "rate_per_100_km_years": "Rate per 100 km-year",
    "share_of_hours": "Share of the failures' hours",
    "share_of_downtime": "Share of the downtime",
    "voltage_bands_kv": "Voltage classes begin at (kV)",
    "dc_assets": "DC assets",
    "other_causes": "Causes of other unavailability",
    "normally_out_causes": "Causes that mean normally out",
    "terminal_rate_per_year": "By terminal, a year",
    "length_rate_per_100_km_years": "By length, per 100 km-year",
    "percentile_90_hours": "90th percentile (h)",
    "percentile_90_repair_hours": "90th percentile repair (h)",
    "outage_hours_per_year": "Hours out a year",
    "hours_per_year": "Hours a year",
    "planned_outage_hours_per_year": "Planned hours a year",
    "energy_not_served_mwh_per_year": "Not served (MWh a year)",
    "labour_hours": "Labour (person-hours)",
    "p_value": "p-value",
    "q_value": "q-value",
    "goodness_p_value": "Goodness of fit (p-value)",
    "aic": "AIC",
    "ten_year_survival": "Chance of no failure in 10 years",
    "age_years": "Age (years)",
    "activation_energy_ev": "Activation energy (eV)",
    "temperature_k": "Temperature (K)",
    "timezone": "Time zone",
    "crs": "Coordinate system",
    "decimal": "Decimal mark",
    "time_limit_seconds": "Time limit (s)",
    "peak_ms": "Peak wind (m/s)",
    "storm_hours": "Storm lasts (h)",
    "calm_hours": "Calm between storms (h)",
    "lead_hours": "Before the storm (h)",
    "next_peaks_ms": "Next storms' peaks (m/s)",
    "fuel_density_kg_m3": "Fuel density (kg/m³)",
    "flame_temperature_k": "Flame temperature (K)",
    "heat_capacity_j_per_m_k": "Heat capacity (J/(m K))",
    "irradiance_w_m2": "Irradiance (W/m²)",
    "static_irradiance_w_m2": "Static irradiance (W/m²)",
    "resistance_ohm_per_km": "Resistance (ohm/km)",
    "resistance_rise_per_k": "Resistance rise per K",
    "percentile_5_a": "5th percentile (A)",
    "percentile_95_a": "95th percentile (A)",
    "design_wind": "Design wind, with its measure",
    "design_wind_ms": "Design wind, 10-minute mean (m/s)",
    "strength_sd": "Uncertainty of strength",
    "paint_life_years": "Life of paint (years)",
    "run_chance": "Chance that a cascade runs on",
    "station_years": "Years that a station needs",
    "far_km": "A station is far beyond (km)",
    "storm_speed_ms": "A storm begins at (m/s)",
    "min_coverage": "Least coverage of a year",
    "year_start_month": "First month of a storm year",
    "cyclone_ten_minute_factor": "Cyclone 10-minute factor",
    "cyclone_three_minute_factor": "Cyclone 3-minute factor",
    "cyclone_wind_sd": "Uncertainty of a cyclone's wind",
    "max_age_hours": "Quiet after (hours)",
    "url_file": "File of its URL",
    "url_variable": "Variable of its URL",
    "zinc_um": "Zinc (µm)",
    "step_years": "In steps of (years)",
    "design_wind_source": "Design wind of",
    "design_return_period_years": "Design return period (years)",
    "anti_cascade_tower_ids": "Anti-cascade towers",
    "anti_cascade_every": "Most suspension towers in a row",
    "anti_cascade_price": "Price of an anti-cascade tower",
    "joint_load_mw": "Further load with other lines (MW)",
    "ppm": "ppm",
    "ppm_per_year": "ppm a year",
    "expected_life_years": "Expected life (years)",
    "loss_without": "Loss with no work",
    "loss_with": "Loss with the plan",
    "system_minutes": "System minutes",
    "times_normal": "Times the normal rate",
    "is_major": "Major event day",
    "loss_per_km_year": "Loss a km and year",
    "loss_ratio": "Times the average",
    "risk_ratio": "Times the average",
    "lead_time_years": "Lead time (years)",
    "chance_enough": "Chance that they suffice",
    "cheapest_chance_enough": "Chance that the cheapest suffice",
    "cheapest_spares": "Cheapest stock",
    "mean_wait_days": "Mean wait (days)",
    "over_storm": "Over one storm",
}


_FIELDS_OF_CODES = {
    *("asset_class", "by", "cause", "code_list"),
    *("filter_by", "group", "layout", "region", "scheme"),
}


def spoken(code: str) -> str:
    return code.replace("_", " ")


def described(values: Mapping[str, object]) -> str:
    """
    >>> described({"years": 30, "by": ["asset_class", "year"], "seed": None, "renewal": True})
    'Horizon (years): 30; By: asset class, year; Renewal: yes'
    >>> described({"curve": {"30": 1e-05, "L1": {"hours": [2.0, 3.5]}}})
    'Curve: 30=0.00001, L1=hours=2, 3.5'
    """

    def text(name: str, value: object) -> str:
        if name == "description" and isinstance(value, dict):  # of a design, and long
            return str(value.get("name", "unnamed"))
        if isinstance(value, dict):
            return ", ".join(f"{key}={text('', item)}" for key, item in value.items())
        if isinstance(value, list):
            return ", ".join(text(name, item) for item in value)
        if isinstance(value, float):
            return f"{Decimal(f'{value:.15g}'):,f}" if abs(value) > 1e-9 else f"{value:g}"
        return cell(name, value) if isinstance(value, bool) else shown_as(name)(str(value))

    return "; ".join(
        f"{title(name)}: {text(name, value)}" for name, value in values.items() if value is not None
    )


def shown_as(field: str) -> Callable[[str], str]:
    """Codes are shown as words, and ids as they are."""
    if field == "grid":  # an empty one sets aside the basis's
        return lambda grid_id: grid_id or "No grid"
    return spoken if field in _FIELDS_OF_CODES else str


def title(name: str) -> str:
    """
    >>> title("loc_ms"), title("rate_low"), title("tower_id")
    ('Location (m/s)', 'Rate, from', 'Tower')
    """
    if name in _NAMES:
        return _NAMES[name]
    if end := re.search("_(low|high)(?=_|$)", name):
        return f"{title(name.replace(end[0], '', 1))}, {'from' if end[1] == 'low' else 'to'}"
    return label(name.removeprefix("is_"))
