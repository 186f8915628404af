"""The tool's studies as functions. Each argument is the option of the same name in the manual's page on commands."""

import contextlib
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, TypeAlias

from .connection import Connection
from .errors import InputError
from .inputs import Inputs, PathLike, Scenario, as_list, as_mapping, path_argument
from .results import Results, read

# Strategies, bidding rules or designs: a dict by label, or a list of their types or of the tool's `LABEL=...` texts.
Choices: TypeAlias = Mapping[str, str | Mapping[str, Any]] | Iterable[str | Mapping[str, Any]]
Changes: TypeAlias = Mapping[str, Any]
Format: TypeAlias = Literal["csv", "parquet"]
Keep: TypeAlias = Literal["all", "profits"]


def run(
    scenario: Scenario,
    out: PathLike | None = None,
    *,
    runs: int | None = None,
    seed: int | None = None,
    set: Changes | None = None,
    detail: int | None = None,
    efficiency: bool = False,
    keep: Keep | None = None,
    format: Format | None = None,
    force: bool = False,
    resume: bool = False,
    cluster: PathLike | None = None,
    progress: bool | None = None,
) -> Results:
    """Runs a Monte Carlo study of the market. The results have ``runs``, ``system``, ``periods`` and more.

    Args:
        scenario: A file, a folder with a scenario.yaml, or a dict of the same keys. In a dict, a series may be a list,
            a NumPy array, or a pandas Series with its time index.
        out: A folder for the files. By default, none are kept.
        runs: The number of runs, in place of the scenario's.
        seed: Likewise the seed.
        set: Changes to the scenario by key, such as ``{"market.price_cap": 3000}``.
        detail: How many of the first runs are kept period by period.
        efficiency: Whether to set their system cost beside a central operator's.
        keep: With "profits", ``runs`` has only each microgrid's profit.
        format: How the tables are stored in ``out``.
        force: Whether finished results in ``out`` may be replaced.
        resume: Whether to continue the study in ``out``.
        cluster: A cluster file, whose silos do the work in place of this machine.
        progress: Whether to show it. By default it shows in a terminal and in a notebook.

    Raises:
        InputError: The scenario or an argument cannot be used.
    """
    with _study("run", scenario, set, cluster) as study:
        study.add(runs=runs, seed=seed, detail=detail, efficiency=efficiency, keep=keep)
        return study.perform(out, format, force, resume, progress)


def compare(
    scenario: Scenario,
    out: PathLike | None = None,
    *,
    microgrid: str | Iterable[str] | None = None,
    strategies: Choices | None = None,
    designs: Choices | None = None,
    runs: int | None = None,
    seed: int | None = None,
    set: Changes | None = None,
    detail: int | None = None,
    keep: Keep | None = None,
    format: Format | None = None,
    force: bool = False,
    resume: bool = False,
    cluster: PathLike | None = None,
    progress: bool | None = None,
) -> Results:
    """Runs a study under several strategies or market designs, on the same random draws.

    The results have ``strategies``, ``differences`` and ``effects``, and each label's own results under ``studies``.
    The chosen microgrids, all by default, take each strategy together. See `run` for the other arguments.
    """
    with _study("compare", scenario, set, cluster) as study:
        study.add_each("microgrid", as_list(microgrid))
        study.add_choices("strategy", strategies)
        study.add_choices("design", designs)
        study.add(runs=runs, seed=seed, detail=detail, keep=keep)
        return study.perform(out, format, force, resume, progress)


def sweep(
    scenario: Scenario,
    out: PathLike | None = None,
    *,
    vary: Mapping[str, str | Iterable[Any]] | None = None,
    scale: Mapping[str, str | Iterable[float]] | None = None,
    of: Literal["run", "schedule"] | None = None,
    microgrid: str | None = None,
    all_days: bool = False,
    runs: int | None = None,
    seed: int | None = None,
    set: Changes | None = None,
    format: Format | None = None,
    force: bool = False,
    resume: bool = False,
    cluster: PathLike | None = None,
    progress: bool | None = None,
) -> Results:
    """Repeats a study for every combination of some keys' values. The results have the table ``sweep``.

    ``vary`` gives each key its values, and ``scale`` its factors: as a list, an array, or a text such as "0:20:5".
    ``microgrid`` and ``all_days`` apply to schedules. See `run` for the other arguments.
    """
    with _study("sweep", scenario, set, cluster) as study:
        study.add_axes("vary", vary)
        study.add_axes("scale", scale)
        study.add(of=of, microgrid=microgrid, all_days=all_days, runs=runs, seed=seed)
        return study.perform(out, format, force, resume, progress)


def share(
    scenario: Scenario,
    out: PathLike | None = None,
    *,
    orders: int | None = None,
    runs: int | None = None,
    seed: int | None = None,
    set: Changes | None = None,
    format: Format | None = None,
    force: bool = False,
    resume: bool = False,
    cluster: PathLike | None = None,
    progress: bool | None = None,
) -> Results:
    """Splits the gain from trading together. The results have ``shares`` and ``coalitions``.

    With ``orders``, the Shapley values are sampled from that many. See `run` for the other arguments.
    """
    with _study("share", scenario, set, cluster) as study:
        study.add(orders=orders, runs=runs, seed=seed)
        return study.perform(out, format, force, resume, progress)


def equilibrium(
    scenario: Scenario,
    out: PathLike | None = None,
    *,
    microgrid: str | Iterable[str] | None = None,
    bidding: Choices | None = None,
    strategies: Choices | None = None,
    runs: int | None = None,
    seed: int | None = None,
    set: Changes | None = None,
    format: Format | None = None,
    force: bool = False,
    resume: bool = False,
    cluster: PathLike | None = None,
    progress: bool | None = None,
) -> Results:
    """Seeks the bidding rules or strategies from which no chosen microgrid gains by changing alone.

    The results have ``choices`` and ``deviations``. See `run` for the other arguments.
    """
    with _study("equilibrium", scenario, set, cluster) as study:
        study.add_each("microgrid", as_list(microgrid))
        study.add_choices("bidding", bidding)
        study.add_choices("strategy", strategies)
        study.add(runs=runs, seed=seed)
        return study.perform(out, format, force, resume, progress)


class _Study:
    """One command line of the tool, as it is put together."""

    def __init__(self, inputs: Inputs, *arguments: str) -> None:
        self._inputs = inputs
        self._arguments = list(arguments)

    def add(self, **options: object) -> None:
        for name, value in options.items():
            flag = "--" + name.replace("_", "-")
            if value is True:
                self._arguments.append(flag)
            elif value is not None and value is not False:
                self._arguments += [flag, str(value)]

    def add_each(self, option: str, values: Iterable[str]) -> None:
        for value in values:
            self._arguments += [f"--{option}", value]

    def add_choices(self, option: str, choices: Choices | None) -> None:
        def text_of(choice: object) -> str:
            return choice if isinstance(choice, str) else self._inputs.text(choice, option)

        if isinstance(choices, Mapping):
            self.add_each(option, [f"{label}={text_of(choice)}" for label, choice in choices.items()])
        elif choices is not None:
            self.add_each(option, [choices] if isinstance(choices, str) else map(text_of, choices))

    def add_axes(self, option: str, axes: Mapping[str, Any] | None) -> None:
        for key, values in as_mapping(axes, option).items():
            if isinstance(values, Mapping) or not isinstance(values, Iterable):
                raise InputError(f"{option}: {key} must have a list of values, or a text such as '0:20:5'")

            text = values if isinstance(values, str) else ",".join(self._inputs.text(value, key) for value in values)
            self.add_each(option, [f"{key}={text}"])

    def perform(
        self, out: PathLike | None, format: Format | None, force: bool, resume: bool, progress: bool | None
    ) -> Results:
        if out is None and resume:
            raise InputError("resume: give out, the folder of the study that is to be continued")

        with tempfile.TemporaryDirectory(prefix="mgmarket-") as scratch:
            folder = scratch if out is None else path_argument(out)
            self.add(out=folder, format=format, force=force, resume=resume)
            with contextlib.closing(Connection(progress, self._inputs.reword)) as tool:
                tool.request({"kind": "command", "arguments": self._arguments})

            return read(Path(folder), is_kept=out is not None)


@contextlib.contextmanager
def _study(command: str, scenario: Scenario, changes: Changes | None, cluster: PathLike | None) -> Iterator[_Study]:
    with contextlib.closing(Inputs()) as inputs:
        study = _Study(inputs, command, inputs.scenario(scenario))
        study.add_each("set", inputs.assignments(changes))
        study.add(cluster=None if cluster is None else path_argument(cluster))
        yield study
