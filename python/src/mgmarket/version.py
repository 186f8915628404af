"""The versions that this package must share with the tool."""

__version__ = "0.3.0"

# The tool states its own when it starts, and the two must be equal.
PROTOCOL_VERSION = 1

# The newest format of a results folder that `load` reads.
RESULTS_FORMAT_VERSION = 1
