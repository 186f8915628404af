"""Learns a markup for each seller of the market-power scenario, by the cross-entropy method in NumPy.

The town cannot be served without the large seller, but can do without the small one. Each learns in turn while the
other bids at cost. From the root of a clone: python python/examples/market_power.py
"""

import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import mgmarket

SCENARIO = Path(__file__).parents[2] / "scenarios" / "market-power"
AT_COST_FOR_TWO_DAYS = {"time.days": 2, "microgrids.large.bidding": "truthful", "microgrids.small.bidding": "truthful"}
MARKUPS = ("day_ahead_energy_markup", "real_time_energy_markup")

CANDIDATES = 256
ELITE = 32
GENERATIONS = 12

# The test's runs come long after those that the learner has seen.
FIRST_TEST_RUN = 1_000_000

# The normal distribution's 97.5 % quantile, and the share of the profit below which a gain is rounding.
NORMAL_QUANTILE = 1.96
NEGLIGIBLE_SHARE = 1e-6


@dataclass(frozen=True)
class Finding:
    """A seller's learnt markups, and what they add to its mean profit on fresh runs, with a 95 % half-width."""

    markups: NDArray[np.float64]
    profit_at_cost: float
    gain: float
    half_width: float

    @property
    def gains(self) -> bool:
        return self.gain - self.half_width > NEGLIGIBLE_SHARE * abs(self.profit_at_cost)


def profits(env: mgmarket.MarketEnv, markups: NDArray[np.float64], first_run: int) -> NDArray[np.float64]:
    """Each environment's profit in one episode, in which it keeps to its own two markups."""
    actions = np.zeros((env.num_envs, len(env.action_names)))
    actions[:, [env.action_names.index(name) for name in MARKUPS]] = markups
    env.reset(options={"first_run": first_run})
    total = np.zeros(env.num_envs)
    for _ in range(env.periods):
        _, rewards, _, _, _ = env.step(actions)
        total += rewards

    return total


def learn(seller: str, scenario: Path = SCENARIO) -> Finding:
    random = np.random.default_rng(1)
    at_cost = np.zeros(len(MARKUPS))
    mean = np.full(len(MARKUPS), 0.5)
    spread = np.full(len(MARKUPS), 0.5)
    with mgmarket.MarketEnv(scenario, microgrid=seller, num_envs=CANDIDATES, set=AT_COST_FOR_TWO_DAYS) as env:
        for generation in range(GENERATIONS):
            # Each candidate is set against bidding at cost in the same run, so that the weather cancels out.
            first_run = generation * CANDIDATES
            candidates = np.clip(random.normal(mean, spread, (CANDIDATES, len(MARKUPS))), 0, 1)
            gains = profits(env, candidates, first_run) - profits(env, at_cost, first_run)
            elite = candidates[np.argsort(gains)[-ELITE:]]
            mean = elite.mean(axis=0)
            spread = elite.std(axis=0)

        baseline = profits(env, at_cost, FIRST_TEST_RUN)
        gains = profits(env, mean, FIRST_TEST_RUN) - baseline

    half_width = NORMAL_QUANTILE * gains.std(ddof=1) / np.sqrt(len(gains))
    return Finding(mean, float(baseline.mean()), float(gains.mean()), float(half_width))


def main() -> None:
    for seller in ("large", "small"):
        found = learn(seller, Path(sys.argv[1]) if len(sys.argv) > 1 else SCENARIO)
        day_ahead, real_time = found.markups
        print(f"The {seller} seller {'gains' if found.gains else 'does not gain'} by a markup.")
        print(f"  It learns {day_ahead:.0%} day-ahead and {real_time:.0%} in real time.")
        print(f"  Its profit of {found.profit_at_cost:.2f} changes by {found.gain:+.2f} +/- {found.half_width:.2f}.")


if __name__ == "__main__":
    main()
