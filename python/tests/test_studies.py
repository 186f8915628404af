import html
import json
import pickle

import numpy as np
import pandas as pd
import pytest

import mgmarket


def test_run_gives_the_files_of_the_command_line(starter, command_line, tmp_path):
    command_line("run", starter, "--runs", 20, "--seed", 3, "--out", tmp_path / "cli").check_returncode()
    results = mgmarket.run(starter, runs=20, seed=3)

    written = pd.read_csv(tmp_path / "cli/runs.csv", float_precision="round_trip")
    pd.testing.assert_frame_equal(results.runs, written, check_dtype=False, check_exact=True)
    assert results.summary == json.loads((tmp_path / "cli/summary.json").read_text())
    assert len(results.system) == 20
    assert results.folder is None


def test_load_gives_the_same_from_csv_and_parquet(starter, tmp_path):
    results = mgmarket.run(starter, tmp_path / "csv", runs=3)
    mgmarket.run(starter, tmp_path / "parquet", runs=3, format="parquet")

    for folder in ("csv", "parquet"):
        loaded = mgmarket.load(tmp_path / folder)
        assert loaded.tables.keys() == results.tables.keys() >= {"runs", "system", "market", "dispatch", "periods"}
        for name, table in results.tables.items():
            pd.testing.assert_frame_equal(loaded.tables[name], table, check_exact=True)


def test_results_of_the_first_release_load_whole(root):
    folder = root / "tests/MicrogridMarket.Tests/Fixtures/format-1/results"
    results = mgmarket.load(folder)

    assert {name: len(table) for name, table in results.tables.items()} == {
        path.stem: len(pd.read_csv(path)) for path in folder.glob("*.csv")
    }


def test_times_are_in_the_zone_of_the_study(shop):
    # The clocks go forward at 02:00.
    assert mgmarket.run(shop).periods.time.dt.hour.tolist() == [0, 1, 3, 4]


def test_names_stay_text(shop):
    site = shop["microgrids"][0]
    shop["microgrids"] = [site | {"name": name} for name in ("007", "NA", 'Süd, "alt"')]

    assert mgmarket.run(shop).runs.microgrid.tolist() == ["007", "NA", 'Süd, "alt"']


def test_a_notebook_displays_the_report_and_results_can_be_pickled(shop):
    results = pickle.loads(pickle.dumps(mgmarket.run(shop)))

    assert "<svg" in results.report
    assert html.escape(results.report) in results._repr_html_()
    assert "runs (1 rows)" in repr(results)
    with pytest.raises(AttributeError, match="They have: runs, system"):
        _ = results.run


def test_progress_shows_only_when_it_is_wanted(shop, capsys):
    mgmarket.run(shop, runs=5)
    assert capsys.readouterr().err == ""

    mgmarket.run(shop, runs=5, progress=True)
    assert "5/5" in capsys.readouterr().err


def test_compare_takes_strategies_by_label(starter):
    strategies = {"plain": "deterministic", "wary": {"type": "igdt", "budget": np.float64(0.2)}}
    results = mgmarket.compare(starter, microgrid="campus", strategies=strategies, runs=10)

    means = results.strategies.set_index(["microgrid", "strategy"])["mean"]
    assert list(results.studies) == ["plain", "wary"]
    for label, study in results.studies.items():
        assert means["campus", label] == pytest.approx(study.runs.query("microgrid == 'campus'").profit.mean())


def test_compare_takes_designs(shop):
    assert list(mgmarket.compare(shop, designs=["auction", "grid_only"]).studies) == ["auction", "grid_only"]


def test_sweep_takes_arrays_and_ranges(shop):
    results = mgmarket.sweep(shop, vary={"grid.import_fee": np.array([0, 5])}, scale={"grid.day_ahead_price": "1:2:1"})

    table = results.sweep
    assert len(table) == 4
    price = 40 * table["scale.grid.day_ahead_price"] + table["set.grid.import_fee"]
    np.testing.assert_allclose(table.profit, 8 * (100 - price))


@pytest.mark.parametrize("format", ["csv", "parquet"])
def test_share_splits_the_fee_that_trade_saves(shop, format):
    shop["grid"]["import_fee"] = 10
    shop["microgrids"].append(
        {"name": "farm", "assets": [{"type": "wind", "name": "w", "capacity": 2, "availability": 1}]}
    )
    results = mgmarket.share(shop, format=format)

    # The 8 MWh that are traded save the fee of 10, and the two are symmetric.
    assert results.summary["gain"] == pytest.approx(80)
    np.testing.assert_allclose(results.shares.shapley - results.shares.alone, 40)
    assert (results.shares.market - results.shares.alone).sum() == pytest.approx(80)


def test_equilibrium_finds_the_pivotal_seller(root):
    results = mgmarket.equilibrium(
        root / "scenarios/market-power",
        microgrid=["large"],
        bidding={"cost": "truthful", "high": {"type": "markup", "markup": 0.5}},
        set={"time.days": 1},
        runs=10,
    )

    assert results.choices.choice.tolist() == ["high"]


def test_finished_results_are_replaced_or_continued_only_on_request(starter, tmp_path):
    first = mgmarket.run(starter, tmp_path, runs=2)

    with pytest.raises(mgmarket.InputError, match="force"):
        mgmarket.run(starter, tmp_path, runs=3)

    longer = mgmarket.run(starter, tmp_path, runs=4, resume=True)
    pd.testing.assert_frame_equal(longer.runs.query("run < 2"), first.runs)
    assert len(mgmarket.run(starter, tmp_path, runs=1, force=True).system) == 1


@pytest.mark.parametrize(
    ("summary", "message"),
    [(None, "no summary.json"), ("{", "summary.json"), ("[]", "no format_version"), ('{"format_version": 2}', "newer")],
)
def test_load_refuses_what_is_no_results_folder(tmp_path, summary, message):
    if summary is not None:
        (tmp_path / "summary.json").write_text(summary)

    with pytest.raises(mgmarket.InputError, match=message):
        mgmarket.load(tmp_path)
