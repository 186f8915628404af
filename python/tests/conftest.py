import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BUILT_TOOL = ROOT / "src/MicrogridMarket.Cli/bin/Debug/net10.0/mgmarket"


@pytest.fixture(scope="session", autouse=True)
def tool():
    """The tests use the tool in MGMARKET, or else the one that `dotnet build` makes."""
    if "MGMARKET" not in os.environ:
        if not (found := shutil.which(BUILT_TOOL)):
            pytest.skip("The tool is not built; run `dotnet build` first.")

        os.environ["MGMARKET"] = found


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def starter():
    return ROOT / "scenarios/starter"


@pytest.fixture(scope="session")
def command_line():
    from mgmarket.launch import find_command

    def call(*arguments):
        return subprocess.run([*find_command(), *map(str, arguments)], capture_output=True, text=True, check=False)

    return call


@pytest.fixture
def shop():
    """A load of 2 MW for four hours, which sells at 100 what it buys at 40."""
    return {
        "version": 2,
        "time": {"start": "2026-03-29T00:00:00+01:00", "zone": "Europe/Berlin", "periods": 4},
        "grid": {"day_ahead_price": 40},
        "microgrids": [{"name": "shop", "retail_price": 100, "assets": [{"type": "load", "name": "d", "power": 2}]}],
    }
