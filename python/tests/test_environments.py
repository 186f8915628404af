import warnings

import gymnasium
import market_power
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from gymnasium.wrappers.vector import NormalizeObservation, RecordEpisodeStatistics

import mgmarket


def profits_of(results, microgrid):
    return results.runs.profit[results.runs.microgrid == microgrid].to_numpy()


def play(env, action=None, **reset):
    """One episode with a steady action, given by name. It returns the rewards' sums and the last info."""
    actions = np.zeros(env.action_space.shape)
    for name, value in (action or {}).items():
        actions[:, env.action_names.index(name)] = value

    env.reset(**reset)
    steps = [env.step(actions) for _ in range(env.periods)]
    assert [step[2].all() for step in steps] == [False] * (env.periods - 1) + [True]
    return sum(step[1] for step in steps), steps[-1][4]


def test_gymnasium_finds_no_fault(starter):
    with gymnasium.make("mgmarket/Market-v0", scenario=starter, microgrid="campus") as env, warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(env.unwrapped)


@pytest.mark.parametrize(
    ("name", "microgrid", "changes"),
    [
        ("four-bidders", "hedger", {}),
        ("market-power", "large", {"time.days": 4}),
        ("energy-hub", "estate", {"time.days": 2}),
    ],
)
def test_actions_of_zero_earn_the_profits_of_run(root, name, microgrid, changes):
    scenario = root / "scenarios" / name
    expected = profits_of(mgmarket.run(scenario, runs=200, seed=7, set=changes), microgrid)

    with mgmarket.MarketEnv(scenario, microgrid=microgrid, num_envs=100, set=changes) as env:
        first, info = play(env, seed=7)
        second, _ = play(env)

    # The files have six decimals.
    np.testing.assert_allclose([*first, *second], expected, rtol=0, atol=1e-6)
    np.testing.assert_allclose(info["profit"], first, rtol=1e-12, atol=1e-9)


def test_steady_actions_earn_what_the_like_bidding_rules_do(starter):
    markups = {
        f"{market}_{product}_markup": 0.25 for market in ("day_ahead", "real_time") for product in ("energy", "reserve")
    }
    cases = [
        ({"type": "markup", "markup": 0.5}, markups),
        ({"type": "withhold", "share": 0.5}, {"withheld_share": 0.5}),
    ]
    changes = {"microgrids.campus.assets.buildings.power*": 0.1}
    with mgmarket.MarketEnv(starter, microgrid="campus", num_envs=8, max_markup=2, set=changes) as env:
        at_cost, _ = play(env, seed=1)
        for rule, action in cases:
            by_rule = mgmarket.run(starter, runs=8, seed=1, set=changes | {"microgrids.campus.bidding": rule})
            earned, _ = play(env, action, seed=1)
            np.testing.assert_allclose(earned, profits_of(by_rule, "campus"), rtol=0, atol=1e-6)
            assert np.abs(earned - at_cost).max() > 0.01


def test_a_shift_in_value_fills_or_empties_a_store(shop):
    battery = {"type": "battery", "name": "store", "capacity": 4, "max_charge": 1, "max_discharge": 1, "cost": 1}
    shop["microgrids"][0]["assets"].append(battery)
    with mgmarket.MarketEnv(shop, num_envs=3) as env:
        actions = np.zeros(env.action_space.shape)
        actions[:, env.action_names.index("store.value_shift")] = [-0.5, 0, 0.5]
        start, _ = env.reset()
        observation, rewards, *_ = env.step(actions)

        assert env.max_value_shift == pytest.approx(40)
        np.testing.assert_allclose(env.named(start)["store.stored_energy"], 2)
        np.testing.assert_allclose(env.named(observation)["store.stored_energy"], [1, 2, 3])
        np.testing.assert_allclose(rewards, [200 - 40 - 1, 200 - 80, 200 - 120 - 1])


def two_days(first_changed):
    """A study whose outcomes differ from another's only from one period on."""
    periods = np.arange(48)
    is_changed = periods >= first_changed

    def series(forecast, swing):
        return {"forecast": forecast, "actual": forecast + swing * (np.sin(periods) + is_changed)}

    # A day's day-ahead prices all become known at its first step.
    day_ahead = (
        series(50, 10)
        if first_changed % 24 == 0
        else {"forecast": 50, "actual": 50 + 10 * np.sin(periods) + 9 * (periods >= 24) * (first_changed < 24)}
    )
    assets = [
        {"type": "load", "name": "demand", "power": series(1, 0.3)},
        {"type": "wind", "name": "mast", "capacity": 1, "availability": series(0.4, 0.2)},
        {"type": "battery", "name": "store", "capacity": 2, "max_charge": 0.5, "max_discharge": 0.5},
    ]
    return {
        "version": 2,
        "time": {"start": "2026-01-05T00:00:00Z", "days": 2},
        "grid": {"day_ahead_price": day_ahead, "real_time_price": series(50, 20)},
        "microgrids": [{"name": "site", "assets": assets}],
    }


def observations_in(scenario):
    with mgmarket.SingleMarketEnv(scenario, forecast_periods=30, past_periods=3) as env:
        env.action_space.seed(1)
        return np.array([env.reset()[0], *(env.step(env.action_space.sample())[0] for _ in range(env.periods))])


@pytest.mark.parametrize(("first_changed", "first_seen"), [(0, 1), (10, 10), (24, 25), (30, 30)])
def test_an_observation_does_not_change_when_only_the_future_does(first_changed, first_seen):
    # A period's demand and weather are known when it is bid in real time, but not when a day is bid day-ahead.
    differs = (observations_in(two_days(first_changed)) != observations_in(two_days(48))).any(axis=1)

    assert differs.argmax() == first_seen


def test_awards_are_seen_only_once_their_auction_has_cleared(shop):
    shop["time"] = {"start": "2026-01-05T00:00:00Z", "days": 2}
    with mgmarket.SingleMarketEnv(shop, forecast_periods=1) as env:
        zeros = np.zeros(env.action_space.shape)
        seen = env.named([env.reset()[0], *(env.step(zeros)[0] for _ in range(47))])

    np.testing.assert_array_equal(seen["bids_day_ahead"], [1, *[0] * 23] * 2)
    np.testing.assert_allclose(seen["day_ahead_energy"], [0, *[-2] * 23] * 2)
    np.testing.assert_allclose(seen["day_ahead_price[+1]"], [0, *[40] * 22, 0] * 2)
    np.testing.assert_allclose(seen["real_time_price[-1]"], [0, *[40] * 47])
    np.testing.assert_array_equal(seen["hour"], [*range(24)] * 2)


@pytest.mark.parametrize("name", ["four-bidders", "island", "depot"])
def test_the_checker_finds_no_fault_under_random_actions(root, name):
    random = np.random.default_rng(1)
    with mgmarket.MultiMarketEnv(root / "scenarios" / name, num_envs=16, max_markup=3, set={"time.days": 1}) as env:
        env.reset()
        for _ in range(env.periods):
            actions = {agent: random.normal(size=space.shape) for agent, space in env.action_spaces.items()}
            observations, _, terminated, _, _ = env.step(actions)
            assert all(env.observation_space(agent).contains(observations[agent]) for agent in env.agents)

        assert all(ended.all() for ended in terminated.values())


def test_several_microgrids_learn_by_name(starter):
    results = mgmarket.run(starter, runs=1)
    with mgmarket.MultiMarketEnv(starter, list(results.runs.microgrid)[::-1]) as env:
        env.reset()
        totals = dict.fromkeys(env.agents, 0.0)
        while env.agents:
            _, rewards, *_ = env.step({agent: np.zeros(env.action_space(agent).shape) for agent in env.agents})
            totals = {agent: totals[agent] + rewards[agent] for agent in totals}

        with pytest.raises(mgmarket.InputError, match="exactly the names"):
            env.step({})

    assert totals == pytest.approx(dict(zip(results.runs.microgrid, results.runs.profit, strict=True)), abs=1e-6)


def test_the_step_after_the_last_starts_the_next_runs_under_gymnasiums_wrappers(shop):
    inner = gymnasium.make_vec("mgmarket/Market-v0", num_envs=3, scenario=shop)
    env = RecordEpisodeStatistics(NormalizeObservation(inner))
    env.reset(seed=2**64 - 1)
    steps = [env.step(np.zeros(env.action_space.shape)) for _ in range(9)]
    env.close()

    assert [step[1][0] for step in steps] == pytest.approx([120] * 4 + [0] + [120] * 4)
    assert steps[4][4]["run"].tolist() == [3, 4, 5]
    assert steps[8][4]["episode"]["r"] == pytest.approx([480] * 3)


def test_a_refused_call_leaves_the_environment_usable(shop):
    with mgmarket.SingleMarketEnv(shop) as env:
        zeros = np.zeros(env.action_space.shape)
        with pytest.raises(mgmarket.InputError, match="call reset"):
            env.step(zeros)

        env.reset()
        with pytest.raises(mgmarket.InputError, match="shape"):
            env.step(zeros[1:])
        with pytest.raises(mgmarket.InputError, match="day_ahead_energy_markup of 'shop'"):
            env.step(zeros + np.nan)
        with pytest.raises(mgmarket.InputError, match="first_run"):
            env.reset(options={"first_run": -1})

        assert env.step(zeros)[1] == pytest.approx(120)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"microgrid": "campos"}, "campus"),
        ({}, "choose one"),
        ({"num_envs": 0}, "num_envs 0"),
        ({"num_envs": 1.5}, "whole number"),
        ({"max_markup": np.inf}, "max_markup inf"),
    ],
)
def test_bad_arguments_are_refused(starter, arguments, message):
    with pytest.raises(mgmarket.InputError, match=message):
        mgmarket.MarketEnv(starter, **arguments)


def test_the_example_finds_that_only_the_pivotal_seller_gains():
    large = market_power.learn("large")

    # It sells 2.5 - 1 - 0.3 MW for 48 hours, so doubling its cost of 60 adds at least that much.
    assert large.gains
    assert large.gain > 0.95 * 1.2 * 48 * 60
    assert not market_power.learn("small").gains
