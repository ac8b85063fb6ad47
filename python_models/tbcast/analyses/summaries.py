"""Summaries of joint draws, for every cell of a mart."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tbcast._numeric import PER, Floats, quantiles, ratio, tails
from tbcast.analyses.panel import Cells
from tbcast.analyses.populations import People
from tbcast.analyses.results import with_bounds

QUANTILES = {
    "q025": 0.025,
    "q100": 0.1,
    "q250": 0.25,
    "q500": 0.5,
    "q750": 0.75,
    "q900": 0.9,
    "q975": 0.975,
}
Columns = dict[str, Any]
# By year: the central counts [sex, band], and their draws.
Counts = dict[int, tuple[Floats, Floats]]


@dataclass(frozen=True)
class Summary:
    """One year's counts in every cell, with the population that they arise in."""

    central: Floats
    draws: Floats
    people: People
    level: float

    @classmethod
    def of(
        cls, cells: Cells, central: Floats, draws: Floats, people: People, level: float
    ) -> "Summary":
        everyone = People(cells.add_up(people.central), cells.add_up(people.draws))
        return cls(cells.add_up(central), cells.add_up(draws), everyone, level)

    def counts_and_rates(self, *, with_quantiles: bool = False) -> Columns:
        wanted = QUANTILES if with_quantiles else {}
        found = quantiles(self.draws, [*tails(self.level), *wanted.values()])
        bounds = found[..., :2]
        columns: Columns = {name: found[..., i] for i, name in enumerate(wanted, 2)}
        columns |= with_bounds("value", self.central, bounds)
        return columns | self._per_person("rate", bounds, slice(None))

    def shares(self, columns: Columns) -> Columns:
        """Give each age group's part of its sex's count and crude rate. `all` is the last group."""
        bounds = np.stack([columns["value_lower"], columns["value_upper"]], axis=-1)
        share = share_of_all_ages(self.central, self.draws, self.level)
        return share | self._per_person("contribution", bounds, slice(-1, None))

    def progress(self, columns: Columns, of: str, baseline: Floats, target: float) -> Columns:
        """Give the fall of `rate` or `value` from a baseline, and the chance to meet a target."""
        falls = [1 - ratio(columns[of + end], baseline) for end in ("", "_upper", "_lower")]
        probability = np.full_like(baseline, np.nan)
        if np.isfinite(target):
            most = (baseline * (1 - target))[..., None]
            if of == "rate":
                most = most * self.people.draws / PER
            probability = np.where(baseline > 0, (self.draws <= most).mean(axis=-1), np.nan)
        reduction = with_bounds("reduction", falls[0], np.stack(falls[1:], axis=-1))
        return reduction | {"probability_of_target": probability}

    def _per_person(self, name: str, count_bounds: Floats, groups: slice) -> Columns:
        central, draws = self.people.central[:, groups], self.people.draws[:, groups]
        if draws.shape[-1] == 1:  # dividing by a constant keeps the order, which saves a sort
            bounds = ratio(count_bounds, central[..., None])
        else:
            bounds = quantiles(self.draws / np.maximum(draws, 1e-9), tails(self.level))
        return with_bounds(name, ratio(self.central, central) * PER, bounds * PER)


def share_of_all_ages(central: Floats, draws: Floats, level: float) -> Columns:
    total, estimate = draws[:, -1:], ratio(central, central[:, -1:])
    shares = draws / np.maximum(total, 1e-30)
    if not total.all():  # a draw with no cases at all has no shares of its own
        shares = np.where(total > 0, shares, estimate[..., None])
    return with_bounds("share", estimate, quantiles(shares, tails(level)))


def stack_years(years: list[Columns]) -> Columns:
    return {name: np.stack([year[name] for year in years]) for name in years[0]}
