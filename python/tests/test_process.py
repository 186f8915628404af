import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import mgmarket

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="It looks for processes and sockets under /proc.")
PATIENCE_SECONDS = 60


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def children_of(process_id):
    return [int(word) for word in Path(f"/proc/{process_id}/task/{process_id}/children").read_text().split()]


def is_running(process_id):
    try:
        return "\nState:\tZ" not in Path(f"/proc/{process_id}/status").read_text()
    except OSError:
        return False


def stand_in(monkeypatch, code):
    monkeypatch.setenv("MGMARKET", shlex.join([sys.executable, "-c", code]))


def test_a_missing_tool_comes_with_the_way_to_install_it(shop, monkeypatch, tmp_path):
    monkeypatch.setenv("MGMARKET", str(tmp_path / "nothing"))
    with pytest.raises(mgmarket.ToolNotFoundError, match="dotnet tool install"):
        mgmarket.run(shop)

    monkeypatch.delenv("MGMARKET")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("DOTNET_CLI_HOME", str(tmp_path))
    with pytest.raises(mgmarket.ToolNotFoundError, match="dotnet tool install"):
        mgmarket.MarketEnv(shop)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("print('Building...'); print('mgmarket-pipe 99 7.0.0')", "7.0.0 speaks protocol 99"),
        ("import sys; sys.exit('no such command')", "(?s)may be older.*no such command"),
    ],
)
def test_another_version_of_the_tool_is_refused(shop, monkeypatch, code, message):
    stand_in(monkeypatch, code)

    with pytest.raises(mgmarket.ToolError, match=message):
        mgmarket.run(shop)


def test_the_package_has_the_version_of_the_tool(root, command_line):
    assert command_line("--version").stdout.strip() == mgmarket.__version__
    assert f'version = "{mgmarket.__version__}"' in (root / "python/pyproject.toml").read_text()


@on_linux
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_no_process_is_left_behind_and_the_study_can_be_resumed(root, starter, tmp_path, how):
    code = f"import mgmarket; mgmarket.run({str(starter)!r}, {str(tmp_path)!r}, runs=10_000_000, keep='profits')"
    with subprocess.Popen(
        [sys.executable, "-c", f"import signal; signal.signal(signal.SIGINT, signal.default_int_handler); {code}"],
        env=os.environ | {"PYTHONPATH": str(root / "python/src"), "TMPDIR": str(tmp_path)},
        stderr=subprocess.PIPE,
    ) as python:
        try:
            wait_until(lambda: any(path.stat().st_size > 100_000 for path in tmp_path.glob("runs.csv*")))
            (tool,) = children_of(python.pid)
            python.send_signal(getattr(signal, how))
            _, errors = python.communicate(timeout=PATIENCE_SECONDS)
        finally:
            python.kill()

    if how == "SIGINT":
        assert errors.rstrip().endswith(b"KeyboardInterrupt")
        assert not is_running(tool)

    wait_until(lambda: not is_running(tool))
    assert not (tmp_path / "summary.json").exists()
    with pytest.raises(mgmarket.InputError, match="resume"):
        mgmarket.run(starter, tmp_path, runs=1)


@on_linux
def test_an_environment_opens_no_port_and_ends_its_tool(shop):
    env = mgmarket.MarketEnv(shop)
    env.reset()
    tool = env._episodes.connection.process_id
    held = {path.readlink().name for path in Path(f"/proc/{tool}/fd").iterdir() if path.exists()}
    tables = [path for name in ("tcp", "tcp6", "udp", "udp6") if (path := Path("/proc/net", name)).exists()]
    sockets = {f"socket:[{row.split()[9]}]" for table in tables for row in table.read_text().splitlines()[1:]}

    assert any(name.startswith("pipe:") for name in held)
    assert not held & sockets
    del env
    assert not is_running(tool)


@on_linux
def test_a_tool_that_dies_raises_an_error(shop):
    with mgmarket.MarketEnv(shop) as env:
        env.reset()
        os.kill(env._episodes.connection.process_id, signal.SIGKILL)

        with pytest.raises(mgmarket.ToolError, match="ended unexpectedly"):
            env.step(np.zeros(env.action_space.shape))
