"""Writes Python's values as the tool reads them. The tool checks them, so that its rules stand in one place."""

import datetime
import json
import math
import os
import re
import tempfile
import zoneinfo
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from .errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]
Scenario: TypeAlias = PathLike | Mapping[str, Any]

# A file's name holds at most this many of the last characters of its key.
LONGEST_NAME = 80

# A word that YAML reads as it stands.
PLAIN_WORD = re.compile(r"[A-Za-z_][\w.-]*")


class Inputs:
    """The inputs of one call.

    A Series with a time index goes into a temporary file, so that the tool lays it over the study's periods as it does
    any file: by its times, with their zone, their step and their gaps.
    """

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="mgmarket-")

        # Each file is by the id of its Series, which is kept so that no other can get that id.
        self._files: dict[int, tuple[object, Path]] = {}

    def close(self) -> None:
        self._folder.cleanup()

    def reword(self, message: str) -> str:
        """Drops the temporary folder from a message. The file's name still says which series it is."""
        return message.replace(self._folder.name + os.sep, "")

    def scenario(self, scenario: Scenario) -> str:
        """A path, or JSON text in place of one."""
        if isinstance(scenario, Mapping):
            return self.text(scenario, key="")

        if not isinstance(scenario, str | os.PathLike):
            raise InputError(f"scenario: must be a path or a dict, but is a {type(scenario).__name__}")

        return path_argument(scenario)

    def assignments(self, changes: Mapping[str, Any] | None) -> list[str]:
        """Each as `KEY=VALUE`."""
        return [f"{key}={self.text(value, key)}" for key, value in as_mapping(changes, "set").items()]

    def text(self, value: object, key: str) -> str:
        """A value as JSON, which is YAML too."""
        if isinstance(value, str) and PLAIN_WORD.fullmatch(value) and value.lower() != "null":
            return value

        return json.dumps(self._plain(value, key), ensure_ascii=False)

    def _plain(self, value: object, key: str) -> Any:
        if value is None or isinstance(value, bool | str):
            return value

        if isinstance(value, Mapping):
            return self._mapping(value, key)

        if isinstance(value, pd.Series):
            return self._series(value, key)

        if isinstance(value, pd.DataFrame):
            return self._table(value, key)

        if isinstance(value, np.ndarray) and value.ndim == 0:
            return self._plain(value[()], key)

        if isinstance(value, list | tuple | range | np.ndarray | pd.Index | pd.api.extensions.ExtensionArray):
            return [self._plain(item, _key_of_item(key, index, item)) for index, item in enumerate(value)]

        return _scalar(value, key)

    def _mapping(self, mapping: Mapping[Any, Any], key: str) -> dict[str, Any]:
        # A Series in place of a file's name takes the other keys of a series, such as `fill` and `scale`.
        source = mapping.get("file")
        if isinstance(source, pd.Series):
            others = {name: value for name, value in mapping.items() if name != "file"}
            return self._file_of(source, key) | self._mapping(others, key)

        return {str(name): self._plain(value, f"{key}.{name}".lstrip(".")) for name, value in mapping.items()}

    def _series(self, series: "pd.Series[Any]", key: str) -> Any:
        if pd.api.types.is_numeric_dtype(series.index):
            return self._plain(series.to_list(), key)

        return self._file_of(series, key)

    def _table(self, table: pd.DataFrame, key: str) -> Any:
        """One column under a time index is a series. Otherwise each row is a mapping, without its empty cells."""
        if table.shape[1] == 1 and isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex):
            return self._series(table.iloc[:, 0], key)

        rows = [{name: cell for name, cell in row.items() if not _is_empty(cell)} for row in table.to_dict("records")]
        return self._plain(rows, key)

    def _file_of(self, series: "pd.Series[Any]", key: str) -> dict[str, Any]:
        if id(series) not in self._files:
            name = re.sub(r"[^\w.-]", "_", key, flags=re.ASCII)[-LONGEST_NAME:]
            path = Path(self._folder.name, f"{name}({len(self._files) + 1}).csv")
            index = series.index.to_timestamp() if isinstance(series.index, pd.PeriodIndex) else series.index
            times = [time.isoformat() if isinstance(time, datetime.datetime) else str(time) for time in index]
            pd.DataFrame({"time": times, "value": series.to_numpy()}).to_csv(path, index=False)
            self._files[id(series)] = (series, path)

        return {"file": str(self._files[id(series)][1]), "column": "value", "stamps": "start", "decimal": "point"}


def path_argument(path: PathLike) -> str:
    """A path that the tool cannot take for an option, or for a scenario's text."""
    text = os.fspath(Path(path).expanduser())
    return f"{os.curdir}{os.sep}{text}" if text.startswith(("-", "{")) else text


def as_mapping(value: Mapping[str, Any] | None, argument: str) -> Mapping[str, Any]:
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"{argument}: must be a dict by key, such as {{'market.price_cap': ...}}")

    return value or {}


def as_list(values: str | Iterable[str] | None) -> list[str]:
    """One text stands for a list of it alone."""
    return [] if values is None else [values] if isinstance(values, str) else [str(value) for value in values]


def _key_of_item(key: str, index: int, item: object) -> str:
    return f"{key}.{item.get('name', index) if isinstance(item, Mapping) else index}"


def _is_empty(cell: object) -> bool:
    return cell is None or cell is pd.NA or cell is pd.NaT or (isinstance(cell, float) and math.isnan(cell))


def _scalar(value: object, key: str) -> Any:
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)

    if isinstance(value, np.bool_ | np.integer):
        return value.item()

    if isinstance(value, int):
        return value

    # JSON has no word for what is not finite. As text, it gets the tool's own message.
    if isinstance(value, float | np.floating):
        return float(str(value)) if math.isfinite(value) else str(value)

    if value is pd.NA or value is np.ma.masked:
        return "nan"

    if isinstance(value, datetime.time):
        return value.isoformat("seconds" if value.second else "minutes")

    if isinstance(value, datetime.date):
        return value.isoformat()

    if isinstance(value, zoneinfo.ZoneInfo):
        return value.key

    if isinstance(value, os.PathLike):
        return os.fspath(value)

    raise InputError(f"{key}: a {type(value).__name__} cannot stand in a scenario; give a number, text, list or dict")
