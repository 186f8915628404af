import datetime
import tempfile
import zoneinfo

import numpy as np
import pandas as pd
import pytest

import mgmarket

PRICES = [10.0, 20.0, 30.0, 40.0]
HOURS = pd.date_range("2026-03-29", periods=4, freq="h", tz="Europe/Berlin")
QUARTERS = pd.date_range("2026-03-29", periods=16, freq="15min", tz="Europe/Berlin")
LONGER = pd.date_range("2026-03-28 21:00", periods=8, freq="h", tz="UTC")


def prices_of(results):
    return results.periods.day_ahead_price_mean.tolist()


@pytest.mark.parametrize(
    "series",
    [
        np.array(PRICES, dtype=np.float32),
        np.array([10, 20, 30, 40]),
        pd.Series(PRICES),
        pd.Series(PRICES, HOURS),
        pd.Series(PRICES, HOURS.tz_localize(None)),
        pd.Series(PRICES, HOURS.tz_convert("America/New_York"))[::-1],
        pd.Series([0, 0, *PRICES, 0, 0], LONGER),
        pd.Series(np.repeat(PRICES, 4) + np.tile([-3, 1, 1, 1], 4), QUARTERS),
        pd.DataFrame({"price": PRICES}, HOURS),
        {"file": pd.Series([1, np.nan, 3, 4], HOURS), "fill": "linear", "scale": 10},
        {"forecast": pd.Series(5.0, HOURS), "actual": pd.Series(PRICES, HOURS)},
    ],
    ids=lambda series: type(series).__name__,
)
def test_a_series_is_laid_over_the_periods_by_its_times(shop, series):
    shop["grid"]["day_ahead_price"] = series
    results = mgmarket.run(shop)

    assert prices_of(results) == pytest.approx(PRICES)
    assert results.runs.profit[0] == pytest.approx(2 * (400 - 100))


def test_changes_take_series_and_dates_too(shop):
    changes = {
        "grid.day_ahead_price": pd.Series(PRICES, HOURS),
        "grid.day_ahead_price*": 2,
        "time.start": HOURS[1],
        "time.zone": zoneinfo.ZoneInfo("Europe/Berlin"),
        "time.periods": np.int64(3),
        "microgrids.shop.retail_price": None,
    }
    results = mgmarket.run(shop, set=changes)

    assert prices_of(results) == pytest.approx([40, 60, 80])
    assert results.runs.profit[0] == pytest.approx(-2 * 180)


def test_a_dict_names_its_files_from_the_working_folder(shop, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.Series(PRICES, HOURS, name="price").to_csv("prices.csv", index_label="time")
    shop["grid"]["day_ahead_price"] = {"file": "prices.csv", "column": "price"}

    assert prices_of(mgmarket.run(shop)) == pytest.approx(PRICES)


def test_a_table_may_be_a_data_frame(shop):
    stays = pd.DataFrame({"arrival": HOURS[:2], "departure": HOURS[2:], "energy": [0.01, 0.02]})
    shop["microgrids"][0]["assets"] = [
        {"type": "ev_fleet", "name": "vans", "capacity": 0.05, "max_charge": 0.02, "sessions": stays}
    ]

    assert mgmarket.run(shop).dispatch.power.sum() == pytest.approx(-0.03)


def test_bad_input_has_the_message_of_the_command_line(starter, command_line, tmp_path):
    printed = command_line("run", starter, "--out", tmp_path, "--set", "market.price_cop=3").stderr

    with pytest.raises(mgmarket.InputError, match="price_cap") as raised:
        mgmarket.run(starter, set={"market.price_cop": 3})

    assert f"error: {raised.value}\n" == printed


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (np.array([1, np.nan, 3, 4]), r"^scenario: grid.day_ahead_price.*nan"),
        (np.arange(5), "has 5 values, but needs 4"),
        (pd.Series([1, np.nan, 3, 4], HOURS), "fill"),
        (pd.Series(PRICES, HOURS + datetime.timedelta(days=9)), "grid.day_ahead_price"),
        ({1, 2}, "grid.day_ahead_price: a set"),
    ],
    ids=["nan", "length", "gap", "other days", "set"],
)
def test_a_bad_series_is_named_by_its_key(shop, series, message):
    shop["grid"]["day_ahead_price"] = series

    with pytest.raises(mgmarket.InputError, match=message) as raised:
        mgmarket.run(shop)

    assert tempfile.gettempdir() not in str(raised.value)


@pytest.mark.parametrize(
    ("scenario", "arguments", "message"),
    [("nowhere.yaml", {}, "nowhere.yaml"), (3, {}, "a path or a dict"), ({}, {}, "time"), ({}, {"runs": 0}, "runs")],
)
def test_bad_arguments_are_refused(scenario, arguments, message):
    with pytest.raises(mgmarket.InputError, match=message):
        mgmarket.run(scenario, **arguments)


def test_warnings_point_at_the_caller(shop):
    del shop["version"]

    with pytest.warns(mgmarket.StudyWarning, match="version 1") as caught:
        mgmarket.run(shop)

    assert caught[0].filename == __file__
