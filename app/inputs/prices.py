"""Bringing all prices into the study's one currency."""

from gridward.app.core.options.costs import EURO, PriceOptions
from gridward.engine.cost import Costs
from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError

_PLAIN_COSTS = {"years", "discount_rate", "outage_hours", "outage_hours_per_tower"}


class Prices:
    def __init__(self, options: PriceOptions) -> None:
        self._options = options
        self.currency, self.exchange_rate = options.currency, options.exchange_rate
        if self.exchange_rate is not None and self.currency == EURO:
            cause = "An exchange rate needs the currency that it is for."
            raise InputError(cause, fix="Pass {currency}.")
        if self.exchange_rate == 0:
            raise InputError("The exchange rate must be above 0.")

    def of(self, name: str) -> float:
        """A price of `Costs`: the user's, or else the published one."""
        if (price := getattr(self._options, name)) is not None:
            return float(price)
        what = phrase("The default of {$name}", name=name)
        return float(getattr(Costs, name)) * self.factor(EURO, what)

    def costs(self, *, people: float | None = None, load_mw: float | None = None) -> Costs:
        """With neither people nor load, only the rebuilding has a price."""
        given = self._options.model_dump(include=_PLAIN_COSTS)
        if load_mw is not None:
            given["value_of_lost_load_per_mwh"] = self._options.value_of_lost_load_per_mwh
        elif people is not None:
            given["cost_per_person"] = self.of("cost_per_person")
        return Costs(
            people=people or 0,
            load_mw=load_mw,
            suspension_rebuild_price=self.of("suspension_rebuild_price"),
            anchor_rebuild_price=self.of("anchor_rebuild_price"),
            **given,
        )

    def factor(self, currency: str | None, what: str) -> float:
        """What multiplies a price in that currency. None stands for the study's."""
        currency = (currency or self.currency).upper()
        if currency == self.currency:
            return 1.0
        if currency != EURO:
            fix = "Pass {currency=$theirs}, or import it again in $ours."
        elif self.exchange_rate is None:
            currency, fix = "euros", "Pass {exchange_rate}, in $ours to the euro."
        else:
            return self.exchange_rate
        raise InputError(
            what + f" is in {currency}, and the study in {self.currency}.",
            fix=phrase(fix, theirs=currency, ours=self.currency),
        )
