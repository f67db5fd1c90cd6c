"""One station's record, while its lines are studied and their collapses modelled."""

from functools import cached_property

from gridward.app.core.folder import Folder
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import reading_inputs
from gridward.app.inputs import station_data, stations
from gridward.app.inputs.line_outages import LineLog
from gridward.app.inputs.lines import Strength, read_line
from gridward.app.studies.estimates import with_ends
from gridward.app.studies.evidence.outages import Params
from gridward.app.studies.evidence.outages.line_study import LineStudy, not_studied, study_line
from gridward.app.studies.unknowns import uncertainty_of
from gridward.engine.diagnostics import Level, caveat, phrase
from gridward.engine.errors import InputError
from gridward.engine.evidence import station_wind
from gridward.engine.line import line_risk
from gridward.engine.strength.yearly import with_station_draws

_OF_THE_MODEL = "For the modelled rate: "


class Station:
    def __init__(
        self, workspace: Folder, station_id: str, params: Params, strength: Strength | None
    ) -> None:
        """`strength` is None if no line has towers."""
        self._workspace, self._params, self._strength = workspace, params, strength
        with reading_inputs(workspace) as inputs:
            self._data = data = station_data.read_station(inputs, station_id)
        if not len(data.record):
            fix = "Load its record with {command:import weather}."
            raise InputError(f"Station {station_id} has no readings to join outages to.", fix=fix)
        settings = stations.hazard_settings(params)
        try:
            record = data.readings()
            self._wind = wind = station_wind(record, settings, reach_minutes=params.reach_minutes)
        except InputError as error:
            raise error.about("Station", station_id) from None
        self.remarks = Remarks(warnings=list(wind.warnings), assumptions=list(wind.conversions))
        if text := data.station.get("caveat"):
            self.remarks.warnings.insert(0, caveat(text))
        if publisher := data.station.get("publisher"):
            self.remarks.assume(f"Weather data: {publisher}.")

    def study(self, log: LineLog) -> LineStudy:
        try:
            study = study_line(log, self._wind, self._params)
        except InputError as error:
            return not_studied(log, error)
        try:
            self._add_model(log, study)
        except InputError as error:
            cause = "There is no modelled collapse rate. " + error.diagnostic
            study.warn("no_modelled_rate", cause, level=Level.NOTE)
        return study

    @cached_property
    def _site(self) -> stations.StationClimate:
        site, said = stations.station_climate(self._data, self._params), self.remarks.warnings
        said += [_OF_THE_MODEL + w for w in site.warnings if w.code != "caveat" and w not in said]
        return site

    def _add_model(self, log: LineLog, study: LineStudy) -> None:
        if not log.has_towers:
            raise InputError(phrase("Load the line's towers with {command:import towers}."))
        site = self._site
        with reading_inputs(self._workspace) as inputs:
            stored = read_line(inputs, log.line_id, self._params, strength=self._strength)
        data = stored.built()
        risk = line_risk(
            data.line,
            data.fragility,
            site.climate,
            method="exact",
            model=data.model,
            gumbel_samples=site.gumbel_samples,
            confidence=self._params.confidence,
        )
        risk = with_station_draws(
            risk,
            data.line,
            data.fragility,
            site.climate,
            uncertainty_of(data, [data.line]),
            model=data.model,
            gumbel_samples=site.gumbel_samples,
            confidence=self._params.confidence,
            threads=None,
        )
        curves = set(zip(data.line.conditions, data.line.roles, strict=True))
        rate, ends = risk.failures_per_year, risk.failures_per_year_interval
        modelled = with_ends("modelled_collapses_per_year", rate, ends)
        study.figures.update(modelled, borrowed=bool(curves & data.borrowed))
        said = [each.about("Line", log.line_id) for each in study.warnings]
        doubts = [_OF_THE_MODEL + w for w in (*data.warnings, *risk.warnings) if w not in said]
        study.warnings.extend([*doubts, *data.curve_warnings([data.line])])
        most = study.figures["outages_per_year_high"]
        if (modelled["modelled_collapses_per_year_low"] or rate) > most and not self._params.cause:
            study.warn(
                "model_above_log",
                "The model gives more collapses than the log has outages of any kind. The curves "
                "are too weak, the station too windy, or the log incomplete.",
                level=Level.DECISIVE,
            )
