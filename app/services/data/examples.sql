-- Failure rate and repair time of each class
SELECT asset_class, failures, round(rate_per_year, 4) AS rate, round(mean_repair_hours, 1) AS hours
FROM class_rates ORDER BY rate DESC;

-- Rates with intervals, from the latest study
SELECT group_name, rate_per_year, rate_low, rate_high
FROM rates_groups WHERE result_id = (SELECT max(result_id) FROM rates_results);

-- The lines' rate, year by year
SELECT year, failures, rate_per_year FROM yearly_rates WHERE asset_class = 'line' ORDER BY year;

-- Transformers by manufacturer, with counts and exposure pooled
SELECT manufacturer, sum(failures) / sum(exposure_years) AS rate_per_year
FROM asset_rates JOIN register USING (asset_id) WHERE family = 'transformer' GROUP BY ALL;

-- Failures per 100 km and year, by voltage
SELECT voltage_kv, 100 * sum(failures) / sum(exposure_years * length_km) AS per_100_km_years
FROM asset_rates JOIN register USING (asset_id) WHERE length_km > 0 GROUP BY ALL;

-- The ten longest forced outages
SELECT asset_id, start_time, duration_hours, cause
FROM outages WHERE kind = 'forced' ORDER BY duration_hours DESC NULLS LAST LIMIT 10;

-- Hours lost by cause and region
SELECT region, cause, round(sum(duration_hours)) AS hours
FROM outages JOIN register USING (asset_id)
WHERE kind = 'forced' AND region IS NOT NULL GROUP BY ALL ORDER BY hours DESC;

-- Transformers in service that are over 50 years old
SELECT asset_id, date_diff('year', commissioned, current_date) AS age_years
FROM register WHERE family = 'transformer' AND retired IS NULL AND age_years > 50;

-- Records that were merged into one outage, and where each came from
SELECT merged.start_time, record.start_time AS record_start, record.file, record.row_number
FROM outages AS merged JOIN outage_records AS record ON list_contains(record_ids, record.record_id)
WHERE records > 1;

-- Each substation's energy in its latest year
SELECT substation_id, sum(energy_mwh) AS energy_mwh, max(peak_mw) AS peak_mw
FROM energy WHERE year = (SELECT max(year) FROM energy) GROUP BY ALL;

-- A station's windiest days
SELECT time::DATE AS day, max(wind_speed_ms) AS wind_ms
FROM weather WHERE station_id = 'synthetic' GROUP BY day ORDER BY wind_ms DESC LIMIT 5;

-- The towers that fall most often
SELECT line_id, tower_id, role, per_year FROM line_risk_towers
WHERE strategy IS NULL AND NOT is_stale ORDER BY per_year DESC LIMIT 10;

-- Each line's cheapest strategy
SELECT line_id, arg_min(name, total_cost) AS best, min(total_cost) AS total_cost, currency
FROM line_compare_strategies GROUP BY result_id, line_id, currency;

-- The files behind each result
SELECT result_id, study, list(DISTINCT file) AS files
FROM results JOIN result_inputs USING (result_id)
JOIN input_fingerprints AS inputs
    ON inputs.view_name = result_inputs.view_name AND inputs.subject = result_inputs.subject
JOIN loads ON list_contains(load_ids, load_id)
WHERE NOT is_stale GROUP BY ALL;
