"""The family of an asset whose class is the user's own word, such as "Circuit breaker"."""

_WORDS = r"regexp_replace(lower(asset_class), '[\s-]+', '_', 'g')"
# Instrument and auxiliary transformers cost and age nothing like the main ones.
_SMALL = "current|voltage_t|potential|instrument|measur|meter|aux|service|earth|ground"
FAMILY = f"""coalesce(register.family, CASE
    WHEN regexp_matches({_WORDS}, '(breaker|^cb)s?$') THEN 'breaker'
    WHEN regexp_matches({_WORDS}, 'transformers?$') AND NOT regexp_matches(
        regexp_replace({_WORDS}, '(high|medium)_voltage', ''), '{_SMALL}') THEN 'transformer'
    END)"""
"""SQL on a row of `register`."""
