"""The import kind for prices by class of asset."""

from gridward.etl.kinds.base import Kind
from gridward.schema.tables.prices import AssetPrice

ASSET_PRICES = Kind(
    name="asset-prices",
    table=AssetPrice,
    synonyms={
        "asset_class": ("class", "family"),
        "from_voltage_kv": ("from voltage", "voltage"),
        "replacement_cost": ("unit cost", "unit price"),
        "lead_time_years": ("lead time",),
    },
)
