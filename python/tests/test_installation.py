import os
import shutil
import subprocess
import sys

import pytest


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_package_runs_a_study_outside_the_checkout(root, starter, tmp_path, source):
    pytest.importorskip("setuptools", minversion="77")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def call(*arguments):
        return subprocess.run(
            arguments, cwd=tmp_path, env=environment, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    # The dependencies come from the environment of the tests, so no index is needed.
    offline = ("--quiet", "--no-index", "--no-build-isolation")
    if source == "wheel":
        shutil.copytree(root / "python", tmp_path / "source")
        call(sys.executable, "-m", "pip", "wheel", *offline, "--no-deps", "./source")
        (package,) = tmp_path.glob("mgmarket-*.whl")
    elif shutil.which("git") and (root / ".git").exists():
        package = f"git+{root.as_uri()}#subdirectory=python"
    else:
        pytest.skip("It needs git, and a clone.")

    call(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "fresh")
    python = shutil.which("python", path=tmp_path / "fresh" / ("Scripts" if sys.platform == "win32" else "bin"))
    call(python, "-m", "pip", "install", *offline, package)
    printed = call(
        python, "-c", f"import mgmarket as m; print(len(m.run({str(starter)!r}, runs=3).system), m.__file__)"
    )

    assert printed.startswith(f"3 {tmp_path / 'fresh'}")


def test_the_code_in_the_manual_works(root, command_line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command_line("new", "study").check_returncode()
    page = (root / "docs/python.md").read_text(encoding="utf-8")
    names = {}
    for block in page.split("```python\n")[1:]:
        exec(block.split("```")[0], names)

    assert len(names["results"].system) == 1000
    assert names["info"]["profit"].shape == (256,)
