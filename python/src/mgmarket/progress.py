"""Shows a study's progress, in a terminal or in a notebook."""

import sys
import warnings
from typing import Any


class Progress:
    """A bar for the stage that a study is in."""

    def __init__(self, show: bool | None) -> None:
        """With None, it shows only where someone is watching."""
        self._show = show
        self._stage = ""
        self._bar: Any = None

    def advance(self, stage: str, done: int, total: int) -> None:
        if not (_is_watched() if self._show is None else self._show):
            return

        if stage != self._stage:
            self.close()
            self._stage = stage
            self._bar = _new_bar(stage, total)

        self._bar.total = total
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def _new_bar(stage: str, total: int) -> Any:
    # In a notebook without widgets, tqdm warns and then draws its bar as text.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from tqdm.auto import tqdm

    return tqdm(desc=stage, total=total, unit="")
