"""Talks with the tool over its standard input and output.

The tool first writes one line of text with its versions. Each direction is then an Arrow IPC stream, in which a message
is a batch of one row: a JSON header and two lists of numbers.
"""

import contextlib
import json
import os
import shlex
import subprocess
import sys
import tempfile
import warnings
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, cast

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from . import launch
from .errors import InputError, StudyWarning, ToolError
from .progress import Progress
from .version import PROTOCOL_VERSION, __version__

GREETING = b"mgmarket-pipe "
BAD_INPUT_EXIT_CODE = 2

# An error message quotes at most this many of the last characters that the tool printed.
MOST_QUOTED = 2000

REQUEST_SCHEMA = pa.schema([("header", pa.string()), ("values", pa.list_(pa.float64()))])
NO_VALUES: NDArray[np.float64] = np.empty(0)


@dataclass(frozen=True)
class Reply:
    """One message from the tool. Its arrays are read-only."""

    header: dict[str, Any]
    values: NDArray[np.float64]
    observations: NDArray[np.float32]


class Connection:
    """A running tool. It ends when this is closed or collected, when a request is interrupted, and with Python."""

    def __init__(self, progress: bool | None = None, reword: Callable[[str], str] = str) -> None:
        """`reword` is applied to the tool's errors and warnings."""
        self._show_progress = progress
        self._reword = reword
        self._command = launch.find_command()

        # A file takes its standard error, since a pipe that nobody reads would block it.
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = launch.start(self._command, self._errors)
        self._input = cast(IO[bytes], self._process.stdin)
        self._output = cast(IO[bytes], self._process.stdout)
        self._writer = pa.ipc.new_stream(self._input, REQUEST_SCHEMA)
        self._finalizer = weakref.finalize(self, _shut_down, self._process, self._writer, self._errors, os.getpid())
        try:
            self._check_version()
            self._reader = pa.ipc.open_stream(self._output)
        except BaseException:
            self.close()
            raise

    @property
    def process_id(self) -> int:
        return self._process.pid

    def close(self) -> None:
        self._finalizer()

    def request(self, header: dict[str, Any], values: NDArray[np.float64] = NO_VALUES) -> Reply:
        """Sends a request, shows the progress and the warnings that follow, and returns the reply."""
        if not self._finalizer.alive:
            raise ToolError("The tool has been closed, or was stopped by an interrupt. Make a new environment.")

        try:
            _send(self._writer, header, values)
            self._input.flush()
            reply = self._await_reply()
        except (OSError, StopIteration, pa.ArrowException):
            failure = ToolError(f"The mgmarket tool ended unexpectedly.{self._last_words()}")
            self.close()
            raise failure from None
        except BaseException:
            # The reply may still come, and would be taken for that of the next request.
            self.close()
            raise

        if reply.header["kind"] == "error":
            kind = InputError if reply.header["exit_code"] == BAD_INPUT_EXIT_CODE else ToolError
            raise kind(self._reword(reply.header["text"]))

        return reply

    def _await_reply(self) -> Reply:
        with contextlib.closing(Progress(self._show_progress)) as progress:
            while True:
                batch = self._reader.read_next_batch()
                header = json.loads(batch.column(0)[0].as_py())
                if header["kind"] == "progress":
                    progress.advance(header["stage"], header["done"], header["total"])
                elif header["kind"] == "warning":
                    warnings.warn(self._reword(header["text"]), StudyWarning, stacklevel=_depth_of_caller())
                else:
                    return Reply(header, batch.column(1).values.to_numpy(), batch.column(2).values.to_numpy())

    def _check_version(self) -> None:
        # A launcher such as `dotnet run` may print lines of its own first.
        printed = b""
        for line in iter(self._output.readline, b""):
            if line.startswith(GREETING):
                protocol, version = line.decode().split()[1:3]
                if protocol == str(PROTOCOL_VERSION):
                    return

                raise ToolError(
                    f"The mgmarket tool {version} speaks protocol {protocol}, but this package {__version__} speaks "
                    f"protocol {PROTOCOL_VERSION}. Install both from the same release."
                )

            printed += line

        raise ToolError(
            f"{shlex.join(self._command)} did not answer as the mgmarket tool {__version__} does. It may be older, or "
            f"may lack .NET.{self._last_words(printed)}\n{launch.HOW_TO_INSTALL}"
        )

    def _last_words(self, printed: bytes = b"") -> str:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(launch.SECONDS_TO_STOP)

        self._errors.seek(0)
        text = (printed + self._errors.read()).decode(errors="replace").strip()[-MOST_QUOTED:]
        return f" Its exit code was {self._process.returncode}." + (f" It printed:\n{text}" if text else "")


def _send(writer: Any, header: dict[str, Any], values: NDArray[np.float64]) -> None:
    offsets = np.array([0, len(values)], dtype=np.int32)
    columns = [pa.array([json.dumps(header)], pa.string()), pa.ListArray.from_arrays(offsets, values)]
    writer.write_batch(pa.RecordBatch.from_arrays(columns, schema=REQUEST_SCHEMA))


def _shut_down(process: "subprocess.Popen[bytes]", writer: Any, errors: IO[bytes], owner: int) -> None:
    # A forked copy of Python must leave its parent's tool alone.
    if os.getpid() != owner:
        return

    # Such a copy also holds the pipe open, so the end of the stream is written into it.
    with contextlib.suppress(OSError, pa.ArrowException):
        writer.close()

    try:
        launch.end(process)
    finally:
        errors.close()


def _depth_of_caller() -> int:
    """The stack level of the first frame outside this package, which a warning should point at."""
    package = Path(__file__).parent
    frame = sys._getframe(1)
    depth = 1
    while frame.f_back is not None and Path(frame.f_code.co_filename).parent == package:
        frame = frame.f_back
        depth += 1

    return depth
