"""Times the vector environment on the four-bidders scenario, against `run`.

A step is one period of one run. The rate of `run` is that of further runs, without its start-up and planning.
"""

import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import mgmarket
from mgmarket.connection import Connection

SCENARIO = Path(__file__).parents[2] / "scenarios" / "four-bidders"
PERIODS = 24
ENVIRONMENTS = 256
EPISODES = 40
FEW_RUNS = 4_000
MANY_RUNS = 44_000
ROUNDS = 3


def seconds_of_run(runs: int) -> float:
    """The tool alone, since reading its tables is no part of a run."""
    with tempfile.TemporaryDirectory() as folder:
        tool = Connection(progress=False)
        start = time.perf_counter()
        tool.request({"kind": "command", "arguments": ["run", str(SCENARIO), "--out", folder, "--runs", str(runs)]})
        seconds = time.perf_counter() - start
        tool.close()

    return seconds


def rate_of_run() -> float:
    return PERIODS * (MANY_RUNS - FEW_RUNS) / (seconds_of_run(MANY_RUNS) - seconds_of_run(FEW_RUNS))


def rate_of_environment() -> float:
    """Under random actions, with the resets, and after as many episodes to warm up."""
    with mgmarket.MarketEnv(SCENARIO, microgrid="plain", num_envs=ENVIRONMENTS, progress=False) as env:
        actions = np.random.default_rng(1).uniform(-1, 1, (PERIODS, ENVIRONMENTS, len(env.action_names)))
        for _ in range(2):
            start = time.perf_counter()
            for _ in range(EPISODES):
                env.reset()
                for action in actions:
                    env.step(action)

        return EPISODES * PERIODS * ENVIRONMENTS / (time.perf_counter() - start)


def main() -> None:
    if sys.platform == "linux":
        cores = os.sched_getaffinity(0)
        rounds = []
        for _ in range(ROUNDS):
            os.sched_setaffinity(0, {min(cores)})
            on_one_core = (rate_of_run(), rate_of_environment())
            os.sched_setaffinity(0, cores)
            rounds.append((*on_one_core, rate_of_environment()))

        run, one_core, all_cores = map(statistics.median, zip(*rounds, strict=True))
        print(f"run on one core: {run:,.0f} steps a second")
        print(
            f"{ENVIRONMENTS} environments, with Python on the same core: {one_core:,.0f} ({one_core / run:.2f} of that)"
        )
        print(f"The same on {len(cores)} cores: {all_cores:,.0f} ({all_cores / run:.2f})")
    else:
        print(f"{ENVIRONMENTS} environments: {rate_of_environment():,.0f} steps a second")


if __name__ == "__main__":
    main()
