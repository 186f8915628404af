"""Finds, starts and ends the tool's process."""

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import IO

from .errors import ToolNotFoundError

HOW_TO_INSTALL = """\
Install the .NET 10 SDK from https://dotnet.microsoft.com/download. Then, in a clone of MicrogridMarket, run:

    dotnet pack
    dotnet tool install --global MicrogridMarket.Cli --source packages

Or set the environment variable MGMARKET to the command line that starts the tool."""

# A study that is stopped has this many seconds to note its progress, so that it can be resumed.
SECONDS_TO_STOP = 5


def find_command() -> list[str]:
    """The command line in MGMARKET, or else the tool on the PATH or in .NET's folder for global tools."""
    if given := os.environ.get("MGMARKET", "").strip():
        return _split(given)

    global_tools = Path(os.environ.get("DOTNET_CLI_HOME", "~"), ".dotnet", "tools").expanduser()
    if found := shutil.which("mgmarket") or shutil.which("mgmarket", path=global_tools):
        return [found]

    raise ToolNotFoundError(f"The mgmarket tool is not on the PATH.\n{HOW_TO_INSTALL}")


def start(command: list[str], errors: IO[bytes]) -> "subprocess.Popen[bytes]":
    """Starts the tool in a process group of its own, so that Ctrl+C reaches only Python, which then ends it."""
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP
    else:
        flags = 0

    try:
        return subprocess.Popen(
            [*command, "pipe"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            start_new_session=True,
            creationflags=flags,
        )
    except OSError as error:
        message = f"The mgmarket tool cannot be started as {shlex.join(command)}: {error.strerror}.\n{HOW_TO_INSTALL}"
        raise ToolNotFoundError(message) from None


def end(process: "subprocess.Popen[bytes]") -> None:
    """Closes the tool's pipes, at which it stops by itself. It is killed if it does not, or at a second Ctrl+C."""
    try:
        for pipe in (process.stdin, process.stdout):
            with contextlib.suppress(OSError):
                if pipe is not None:
                    pipe.close()

        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(SECONDS_TO_STOP)
    finally:
        if process.poll() is None:
            _kill(process)
            process.wait()


def _kill(process: "subprocess.Popen[bytes]") -> None:
    """A launcher such as `dotnet run` has the tool as its child, so the whole group goes."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False)
    else:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def _split(command_line: str) -> list[str]:
    if shutil.which(command_line):
        return [command_line]

    try:
        if sys.platform == "win32":
            return [word.strip('"') for word in shlex.split(command_line, posix=False)]
        else:
            return shlex.split(command_line)
    except ValueError as error:
        raise ToolNotFoundError(f"MGMARKET={command_line} is no command line: {error}.") from None
