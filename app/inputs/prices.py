"""Bringing all prices into the study's one currency."""

from collections.abc import Mapping
from typing import Any

from gridward.engine.cost import Costs
from gridward.engine.errors import InputError

_EURO = "EUR"  # of the published prices
_PLAIN_COSTS = ("years", "discount_rate", "outage_hours", "outage_hours_per_tower")


class Prices:
    def __init__(self, options: Mapping[str, Any]) -> None:
        self._options = options
        self.currency: str = options.get("currency", _EURO).upper()
        self.exchange_rate: float | None = options.get("exchange_rate")
        if self.exchange_rate is None:
            return
        if self.currency == _EURO:
            raise InputError("An exchange rate needs the currency that it is for: pass --currency.")
        if self.exchange_rate <= 0:
            raise InputError(f"The exchange rate must be above 0, not {self.exchange_rate}.")

    def of(self, name: str) -> float:
        """A price of `Costs`: the user's, or else the published one."""
        if name in self._options:
            return float(self._options[name])
        flag = "--" + name.replace("_", "-")
        return float(getattr(Costs, name)) * self.factor(_EURO, f"The default of {flag}")

    def costs(self, *, people: float | None = None, load_mw: float | None = None) -> Costs:
        """With neither people nor load, only the rebuilding has a price."""
        given = {name: self._options[name] for name in _PLAIN_COSTS if name in self._options}
        if load_mw is not None:
            given["load_mw"] = load_mw
            given["value_of_lost_load_per_mwh"] = self._options.get("value_of_lost_load_per_mwh")
        elif people is not None:
            given["cost_per_person"] = self.of("cost_per_person")
        return Costs(
            people=people or 0,
            suspension_rebuild_price=self.of("suspension_rebuild_price"),
            anchor_rebuild_price=self.of("anchor_rebuild_price"),
            **given,
        )

    def factor(self, currency: str | None, what: str) -> float:
        """What multiplies a price in that currency. None stands for the study's."""
        currency = (currency or self.currency).upper()
        if currency == self.currency:
            return 1.0
        if currency != _EURO:
            raise InputError(
                f"{what} is in {currency}, and the study in {self.currency}. "
                f"Pass --currency {currency}, or import it again in {self.currency}."
            )
        if self.exchange_rate is None:
            raise InputError(
                f"{what} is in euros, and the study in {self.currency}. "
                f"Pass --exchange-rate, in {self.currency} to the euro."
            )
        return self.exchange_rate
