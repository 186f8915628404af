"""Gymnasium environments, in which agents bid for some microgrids while the others keep their own rules.

An episode is a run, a step is a real-time period, and the reward is that period's profit. An action of zeros bids as
the scenario does. A day's day-ahead auctions clear at its first step, with that step's action.
"""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, TypeAlias

import gymnasium
import numpy as np
from gymnasium.spaces import Space
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from .episodes import Agent, Episodes, Settings, View
from .errors import InputError
from .inputs import Scenario, as_list

Array: TypeAlias = NDArray[Any]
Info: TypeAlias = dict[str, Any]


class _OneAgent:
    """What the forms with one learning microgrid have in common."""

    def _open(self, scenario: Scenario, microgrid: str | None, count: int, settings: dict[str, Any]) -> Agent:
        self._episodes = Episodes(scenario, None if microgrid is None else [microgrid], count, Settings(**settings))
        agent, *others = self._episodes.agents
        if others:
            self._episodes.connection.close()
            names = ", ".join(each.name for each in self._episodes.agents)
            raise InputError(f"The scenario has several microgrids, so choose one with microgrid=: {names}")

        self.microgrid = agent.name
        self.action_names = agent.action_names
        self.observation_names = agent.observation_names
        self.max_value_shift = agent.max_value_shift
        self.periods = self._episodes.periods
        return agent

    def named(self, observation: ArrayLike) -> dict[str, Array]:
        """An observation, or a batch of them, as a dict by name."""
        return dict(zip(self.observation_names, np.moveaxis(np.asarray(observation), -1, 0), strict=True))


class MarketEnv(_OneAgent, VectorEnv[Array, Array, Array]):
    """Many runs at once, with one learning microgrid. After ``reset(seed=s)``, environment k is run k of that seed.

    All episodes end together, and the step after that starts the next runs. ``info`` has each one's ``run``, and its
    ``profit`` so far. The keyword arguments are the fields of `Settings`.
    """

    metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP, "render_modes": []}  # noqa: RUF012

    def __init__(self, scenario: Scenario, microgrid: str | None = None, num_envs: int = 1, **settings: Any) -> None:
        agent = self._open(scenario, microgrid, num_envs, settings)
        self.num_envs = self._episodes.count
        self.single_action_space = agent.action_space
        self.single_observation_space = agent.observation_space
        self.action_space = batch_space(agent.action_space, self.num_envs)
        self.observation_space = batch_space(agent.observation_space, self.num_envs)

    def __enter__(self) -> "MarketEnv":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Array, Info]:
        """With no seed, it goes on to the next runs. ``options={"first_run": n}`` makes environment k run n + k."""
        (view,) = self._episodes.reset(seed, options)
        super().reset(seed=None if seed is None else abs(int(seed)))
        return view.observations, _batched_info(self._episodes, view)

    def step(self, actions: Array) -> tuple[Array, Array, Array, Array, Info]:
        episodes = self._episodes
        (view,) = episodes.reset(None, None) if episodes.is_over else episodes.step([actions], is_batched=True)
        terminated = np.full(self.num_envs, episodes.is_over)
        return view.observations, view.rewards, terminated, np.zeros_like(terminated), _batched_info(episodes, view)

    def close_extras(self, **_: Any) -> None:
        # Gymnasium also closes an environment whose constructor failed.
        if hasattr(self, "_episodes"):
            self._episodes.connection.close()


class SingleMarketEnv(_OneAgent, gymnasium.Env[Array, Array]):
    """One run at a time. ``reset(seed=s)`` starts run 0 of that seed, and each ``reset()`` the next run."""

    metadata = {"render_modes": []}  # noqa: RUF012

    def __init__(self, scenario: Scenario, microgrid: str | None = None, **settings: Any) -> None:
        agent = self._open(scenario, microgrid, 1, settings)
        self.action_space = agent.action_space
        self.observation_space = agent.observation_space

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Array, Info]:
        (view,) = self._episodes.reset(seed, options)
        super().reset(seed=None if seed is None else abs(int(seed)))
        return view.observations[0], _single_info(self._episodes, view)

    def step(self, action: Array) -> tuple[Array, float, bool, bool, Info]:
        episodes = self._episodes
        (view,) = episodes.step([action], is_batched=False)
        return view.observations[0], float(view.rewards[0]), episodes.is_over, False, _single_info(episodes, view)

    def close(self) -> None:
        self._episodes.connection.close()


class MultiMarketEnv:
    """Several learning microgrids in one market, with dicts by name as in PettingZoo's parallel interface.

    By default every microgrid learns. With ``num_envs``, each value is a batch and episodes follow one another as in
    `MarketEnv`. Without it, there is one run at a time, and ``agents`` is empty once that has ended.
    """

    metadata: ClassVar[Info] = {"name": "mgmarket_v0", "render_modes": []}

    def __init__(
        self,
        scenario: Scenario,
        microgrids: Iterable[str] | None = None,
        num_envs: int | None = None,
        **settings: Any,
    ) -> None:
        names = None if microgrids is None else as_list(microgrids)
        self._episodes = Episodes(scenario, names, 1 if num_envs is None else num_envs, Settings(**settings))
        agents = self._episodes.agents
        self.num_envs = num_envs
        self.periods = self._episodes.periods
        self.possible_agents = [agent.name for agent in agents]
        self.agents: list[str] = []
        self.action_names = {agent.name: agent.action_names for agent in agents}
        self.observation_names = {agent.name: agent.observation_names for agent in agents}
        self.single_action_spaces = {agent.name: agent.action_space for agent in agents}
        self.single_observation_spaces = {agent.name: agent.observation_space for agent in agents}
        self.action_spaces = {agent.name: self._batched(agent.action_space) for agent in agents}
        self.observation_spaces = {agent.name: self._batched(agent.observation_space) for agent in agents}

    def __enter__(self) -> "MultiMarketEnv":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def action_space(self, agent: str) -> Space[Any]:
        return self.action_spaces[agent]

    def observation_space(self, agent: str) -> Space[Any]:
        return self.observation_spaces[agent]

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Info, Info]:
        observations, _, _, _, infos = self._by_name(self._episodes.reset(seed, options))
        self.agents = list(self.possible_agents)
        return observations, infos

    def step(self, actions: Mapping[str, ArrayLike]) -> tuple[Info, Info, Info, Info, Info]:
        if not isinstance(actions, Mapping) or actions.keys() != set(self.possible_agents):
            raise InputError(f"The actions must be a dict with exactly the names {', '.join(self.possible_agents)}.")

        episodes = self._episodes
        is_batched = self.num_envs is not None
        if is_batched and episodes.is_over:
            return self._by_name(episodes.reset(None, None))

        views = episodes.step([actions[name] for name in self.possible_agents], is_batched)
        if episodes.is_over and not is_batched:
            self.agents = []

        return self._by_name(views)

    def close(self) -> None:
        self._episodes.connection.close()

    def _batched(self, space: Space[Any]) -> Space[Any]:
        return space if self.num_envs is None else batch_space(space, self.num_envs)

    def _by_name(self, views: list[View]) -> tuple[Info, Info, Info, Info, Info]:
        def each(values: Iterable[Any]) -> Info:
            return dict(zip(self.possible_agents, values, strict=True))

        episodes = self._episodes
        if self.num_envs is None:
            return (
                each(view.observations[0] for view in views),
                each(float(view.rewards[0]) for view in views),
                each(episodes.is_over for _ in views),
                each(False for _ in views),
                each(_single_info(episodes, view) for view in views),
            )

        return (
            each(view.observations for view in views),
            each(view.rewards for view in views),
            each(np.full(self.num_envs, episodes.is_over) for _ in views),
            each(np.full(self.num_envs, False) for _ in views),
            each(_batched_info(episodes, view) for view in views),
        )


def _single_info(episodes: Episodes, view: View) -> Info:
    return {"run": int(episodes.runs[0]), "profit": float(view.profits[0])}


def _batched_info(episodes: Episodes, view: View) -> Info:
    """Gymnasium marks, under `_KEY`, the environments that have a key."""
    in_all = np.full(episodes.count, True)
    return {"run": episodes.runs.copy(), "_run": in_all, "profit": view.profits, "_profit": in_all.copy()}


gymnasium.register(
    "mgmarket/Market-v0",
    entry_point=f"{__name__}:SingleMarketEnv",
    vector_entry_point=f"{__name__}:MarketEnv",
)
