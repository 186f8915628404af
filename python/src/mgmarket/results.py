"""Reads a results folder."""

import contextlib
import csv
import datetime
import html
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from .errors import InputError
from .inputs import PathLike
from .version import RESULTS_FORMAT_VERSION

# The tables that each command may write. Other files in a folder are the user's own.
TABLES = {
    "run": "runs system periods market positions dispatch bids days plans predispatch buses lines",
    "compare": "strategies differences effects",
    "sweep": "sweep",
    "share": "shares coalitions",
    "equilibrium": "choices deviations",
    "pareto": "front schedules",
    "reproduce": "figures relations curves",
}

# The columns have the types of the tool's Parquet files, so a microgrid that is called 7 or NA keeps its name.
TEXT_COLUMNS = (
    "time microgrid market asset bus line period participant side strategy against members choice best_alternative "
    "alternative measure problem name note chart series x_label y_label"
)
WHOLE_COLUMNS = "run point case on firm outage congested rounds converged compromise index holds stand_in"

REPORT_HEIGHT_PIXELS = 720


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """A study's results. Each table is an attribute too, such as ``results.runs`` or ``results.system``."""

    summary: dict[str, Any]
    """The keys of summary.json."""

    tables: dict[str, pd.DataFrame]
    """By the name of each file, without its extension."""

    studies: dict[str, "Results"]
    """For a comparison, each strategy's or design's own results, by its label."""

    report: str
    """The page report.html, which a notebook displays. It is empty if the folder has none."""

    folder: Path | None
    """Where the files are. It is None if they were not kept."""

    def __getattr__(self, name: str) -> pd.DataFrame:
        tables: dict[str, pd.DataFrame] = self.__dict__.get("tables", {})
        if name not in tables:
            raise AttributeError(f"These results have no table '{name}'. They have: {', '.join(tables)}.")

        return tables[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name} ({len(table)} rows)" for name, table in self.tables.items())
        return f"<Results of {_command_of(self.summary)}: {sizes}>"

    def _repr_html_(self) -> str | None:
        """A frame keeps the report's styles and scripts apart from the notebook's."""
        if not self.report:
            return None

        return (
            f'<iframe title="Report" sandbox="allow-scripts allow-downloads" srcdoc="{html.escape(self.report)}" '
            f'style="width: 100%; height: {REPORT_HEIGHT_PIXELS}px; border: none; background: white"></iframe>'
        )


def load(folder: PathLike) -> Results:
    """Reads a folder of finished results, in CSV or Parquet, from any command and release. It needs no tool."""
    return read(Path(folder).expanduser(), is_kept=True)


def read(folder: Path, is_kept: bool) -> Results:
    summary = _read_summary(folder)
    command = _command_of(summary)
    zone = _zone_of(folder)
    tables = {}
    for name in TABLES.get(command, "").split():
        if found := [path for path in (folder / f"{name}.csv", folder / f"{name}.parquet") if path.is_file()]:
            tables[name] = _read_table(found[0], zone)

    labels = dict.fromkeys(row["strategy"] for row in summary["strategies"]) if command == "compare" else {}
    studies = {label: read(folder / label, is_kept) for label in labels if (folder / label).is_dir()}
    page = folder / "report.html"
    report = page.read_text(encoding="utf-8") if page.is_file() else ""
    return Results(summary, tables, studies, report, folder if is_kept else None)


def _read_summary(folder: Path) -> dict[str, Any]:
    path = folder / "summary.json"
    if not path.is_file():
        raise InputError(f"{folder}: there is no summary.json, so this is no folder of finished results")

    try:
        summary = json.loads(path.read_bytes())
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None

    if not isinstance(summary, dict) or not isinstance(summary.get("format_version"), int):
        raise InputError(f"{path}: there is no format_version, so mgmarket did not write this")

    if summary["format_version"] > RESULTS_FORMAT_VERSION:
        raise InputError(f"{path}: format_version {summary['format_version']} needs a newer mgmarket package")

    return summary


def _command_of(summary: dict[str, Any]) -> str:
    """The earliest results do not name their command."""
    return str(summary.get("command", "compare" if "strategies" in summary else "run"))


def _zone_of(folder: Path) -> str | datetime.tzinfo:
    """The study's zone, or else its start's offset. Times are in UTC where the folder has no scenario."""
    try:
        time = json.loads((folder / "scenario.json").read_bytes())["time"]
        zone: str | datetime.tzinfo = time.get("zone") or pd.Timestamp(time["start"]).tzinfo or "UTC"
        pd.Timestamp(0, tz=zone)
    except (OSError, ValueError, KeyError):
        return "UTC"

    return zone


def _read_table(path: Path, zone: str | datetime.tzinfo) -> pd.DataFrame:
    try:
        table = pyarrow.parquet.read_table(path) if path.suffix == ".parquet" else _read_csv(path)
        frame: pd.DataFrame = table.to_pandas()
        if "time" in frame:
            frame["time"] = pd.to_datetime(frame["time"], utc=True, format="ISO8601").dt.tz_convert(zone)
    except (pa.ArrowException, ValueError) as error:
        raise InputError(f"{path}: {error}") from None

    # A sweep's own columns are named by their keys. They are numbers if all their values are.
    for name in [name for name in frame.columns if "." in name]:
        with contextlib.suppress(ValueError):
            frame[name] = frame[name].astype(float)

    return frame


def _read_csv(path: Path) -> Any:
    with path.open(encoding="utf-8-sig", newline="") as file:
        names = next(csv.reader(file), [])

    options = pyarrow.csv.ConvertOptions(
        column_types={name: _type_of(name, path.stem) for name in names},
        null_values=[""],
        strings_can_be_null=True,
    )
    return pyarrow.csv.read_csv(
        path, parse_options=pyarrow.csv.ParseOptions(newlines_in_values=True), convert_options=options
    )


def _type_of(column: str, table: str) -> Any:
    # Among the shares, `market` is a sum of money.
    if (table, column) == ("shares", "market"):
        return pa.float64()

    if column in TEXT_COLUMNS.split() or "." in column:
        return pa.string()

    return pa.int32() if column in WHOLE_COLUMNS.split() else pa.float64()
