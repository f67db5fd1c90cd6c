"""The largest sizes that a study takes. The options state them, and the engine enforces them.

Each lies far beyond any sensible run: it turns a slip into a refusal, not a run without end.
"""

MOST_THREADS = 4096
MOST_HORIZON_YEARS = 100_000
MOST_FORECAST_YEARS = 200
MOST_SPARES = 1_000_000
"""That one lead time could take, of one group."""
MOST_ASSETS_LISTED = 200_000
"""In the table of a health study. Its sums are of all."""
MOST_SPARES_GROUPS = 5000
MOST_LEAD_TIME_YEARS = 20
MOST_LINE_YEARS = 10**10
MOST_LINE_SAMPLES = 10**12
MOST_FLEET_YEARS = 10_000_000
MOST_ADEQUACY_YEARS = 10_000_000
MOST_ADEQUACY_WORK = 10**11
"""Simulated years × states a year × buses."""
MOST_ADEQUACY_CELLS = 2_000_000_000
"""States a year × components, which are held at once."""
MOST_BOOTSTRAP_SAMPLES = 100_000
MOST_CIRCUITS = 24
MOST_DESIGN_GROUPS = 50
"""That one calibration takes jointly."""
MOST_COMPLETE_YEARS = 200

MOST_PEAK_MS = 150
MOST_STORM_HOURS = 744
MOST_TIMELINE_HOURS = 100_000
"""Of each stretch of a storm simulation: before, between or after the storms."""
MOST_WORST_STORMS = 1000
MOST_STORMS_IN_A_ROW = 12
MOST_CREWS = 1_000_000
MOST_STORM_TRIALS = 1_000_000
MOST_BRIEFING_TRIALS = 10_000
MOST_FORECASTS_AT_ONCE = 10
"""That one refresh runs a standing study for."""
MOST_STORM_WORK = 250_000_000
"""Trials × scenarios × storm hours."""

MOST_MEMBER_TOWERS = 20_000_000
"""A storm's members × the fleet's towers. Their scores take from 0.5 to 2 GB."""

MOST_TRIP_LINE_YEARS = 20_000
"""Of outages and wind, behind the curves of a storm's trips."""
MOST_TRIP_HOUR_ROWS = 100_000

MOST_INDEX_SAMPLES = 100_000
MOST_INDEX_TRIALS = 100_000
MOST_INDEX_TRIAL_HOURS = 2_500_000
MOST_INDEX_WORK = 2_500_000_000
"""Trials × storm hours × samples."""
MOST_CASCADE_ROUNDS = 1_000_000
MOST_COMMITMENT_TRIALS = 10_000_000
MOST_SCENARIOS = 8192
"""That can be reduced to fewer. Their table of distances takes half a gigabyte."""
MOST_SOLVE_SECONDS = 365 * 86_400

MOST_CAPITAL_YEARS = 50
"""That have a budget."""
MOST_CAPITAL_HORIZON_YEARS = 200
MOST_CAPITAL_OPTIONS = 10_000_000
"""Candidates × actions × years with a budget."""
LONGEST_GAP_HOURS = 72
"""A cyclone's fixes that are further apart than this are not joined."""
