"""A study's runs as episodes: what the three forms of the environment share."""

import contextlib
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from gymnasium.spaces import Box
from numpy.typing import ArrayLike, NDArray

from .connection import Connection, Reply
from .errors import InputError
from .inputs import Inputs, Scenario

# Nodal prices and profits have no bounds that are known in advance.
LARGEST_OBSERVATION = float(np.finfo(np.float32).max)

# The tool's seeds are signed, and those of Gymnasium's wrappers may use all 64 bits.
SEED_BITS = 64


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The keyword arguments that every form of the environment takes."""

    set: Mapping[str, Any] | None = None
    """Changes to the scenario by key, as for `run`."""

    forecast_periods: int = 3
    """How many periods after the present one an observation has forecasts and awards for."""

    past_periods: int = 1
    """How many periods back it has prices and trades for."""

    max_markup: float = 1.0
    """The markup at an action of 1, as a fraction of cost."""

    max_value_shift: float | None = None
    """The shift in a store's value at an action of 1, per MWh. The default is the mean size of the expected prices."""

    progress: bool | None = None
    """Whether to show the progress of planning. By default it shows in a terminal and in a notebook."""

    render_mode: None = None
    """Gymnasium may pass this. Nothing is drawn."""


class Agent:
    """The actions and observations of one microgrid, in one environment."""

    def __init__(self, name: str, layout: Mapping[str, Any]) -> None:
        self.name = name
        self.action_names: tuple[str, ...] = tuple(layout["actions"])
        self.observation_names: tuple[str, ...] = tuple(layout["observations"])
        self.max_value_shift: float = layout["max_value_shift"]
        self.action_space = Box(-1, 1, (len(self.action_names),))
        self.observation_space = Box(-LARGEST_OBSERVATION, LARGEST_OBSERVATION, (len(self.observation_names),))


@dataclass(frozen=True)
class View:
    """What one microgrid is told between two periods, by environment."""

    observations: NDArray[np.float32]
    rewards: NDArray[np.float64]
    profits: NDArray[np.float64]


class Episodes:
    """Consecutive runs of one study, which go through their periods together."""

    def __init__(self, scenario: Scenario, names: Sequence[str] | None, count: int, settings: Settings) -> None:
        """With no names, every microgrid has an agent."""
        self.count = _whole(count, "num_envs")
        with contextlib.closing(Inputs()) as inputs:
            request = {
                "kind": "open",
                "scenario": inputs.scenario(scenario),
                "set": inputs.assignments(settings.set),
                "microgrids": names,
                "num_envs": self.count,
                "forecast_periods": _whole(settings.forecast_periods, "forecast_periods"),
                "past_periods": _whole(settings.past_periods, "past_periods"),
                "max_markup": _number(settings.max_markup),
                "max_value_shift": None if settings.max_value_shift is None else _number(settings.max_value_shift),
            }
            self.connection = Connection(settings.progress, inputs.reword)
            try:
                study = self.connection.request(request).header
            except BaseException:
                self.connection.close()
                raise

        self.agents = [Agent(name, layout) for name, layout in zip(study["microgrids"], study["layouts"], strict=True)]
        self.periods: int = study["periods"]
        self.period = 0
        self.runs = np.arange(self.count)
        self._seed: int = study["seed"]
        self._next_run = 0
        self._profits = np.zeros((len(self.agents), self.count))

    @property
    def is_over(self) -> bool:
        return self.period == self.periods

    def reset(self, seed: int | None, options: Mapping[str, Any] | None) -> list[View]:
        """Starts at run 0 of a seed. With no seed, it goes on to the next runs of the same one."""
        options = options or {}
        if unknown := [key for key in options if key != "first_run"]:
            raise InputError(f"options: {unknown[0]!r} is unknown; the only option is 'first_run'")

        first_run = _whole(options.get("first_run", self._next_run if seed is None else 0), "first_run")
        signed_seed = self._seed if seed is None else _signed(_whole(seed, "seed"))
        reply = self.connection.request({"kind": "reset", "seed": signed_seed, "first_run": first_run})
        self._seed = signed_seed
        self._next_run = first_run + self.count
        self.runs = np.arange(first_run, self._next_run)
        self.period = 0
        self._profits = np.zeros_like(self._profits)
        return self._views(reply)

    def step(self, actions: Sequence[ArrayLike], is_batched: bool) -> list[View]:
        """Settles one period, given each agent's actions."""
        flat = []
        for agent, given in zip(self.agents, actions, strict=True):
            action = np.asarray(given, dtype=np.float64)
            shape = (self.count, len(agent.action_names)) if is_batched else (len(agent.action_names),)
            if action.shape != shape:
                raise InputError(f"The action of '{agent.name}' has the shape {action.shape}, but must have {shape}.")

            flat.append(action.ravel())

        reply = self.connection.request({"kind": "step"}, np.concatenate(flat))
        self.period += 1
        return self._views(reply)

    def _views(self, reply: Reply) -> list[View]:
        profits = reply.values.reshape(self._profits.shape)
        rewards = profits - self._profits
        self._profits = profits
        views = []
        start = 0
        for k, agent in enumerate(self.agents):
            end = start + self.count * len(agent.observation_names)
            observations = reply.observations[start:end].reshape(self.count, -1)
            views.append(View(observations.copy(), rewards[k], profits[k].copy()))
            start = end

        return views


def _whole(value: Any, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise InputError(f"{name} {value!r}: must be a whole number") from None


def _number(value: Any) -> float | str:
    """Anything but a finite number goes as text, and so gets the tool's own message."""
    is_finite = isinstance(value, int | float | np.integer | np.floating) and np.isfinite(value)
    return float(value) if is_finite else str(value)


def _signed(seed: int) -> int:
    return seed - (1 << SEED_BITS) if seed.bit_length() == SEED_BITS and seed > 0 else seed
