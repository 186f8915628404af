"""What this package raises, and what it warns with."""


class MgmarketError(Exception):
    """The base of this package's exceptions."""


class InputError(MgmarketError, ValueError):
    """A scenario, an argument or a folder cannot be used. The message names the key, the value and the rule."""


class ToolError(MgmarketError, RuntimeError):
    """The tool failed for a reason other than its input, or does not match this package."""


class ToolNotFoundError(ToolError):
    """The tool is not installed. The message says how to install it."""


class StudyWarning(UserWarning):
    """A warning of the tool about a study that can still go ahead."""
