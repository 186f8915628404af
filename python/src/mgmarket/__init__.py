"""Monte Carlo studies of competing microgrids, and Gymnasium environments for learning bidders.

The ``mgmarket`` tool does all the modelling. This package starts it, and turns its results into DataFrames.
"""

from .environments import MarketEnv, MultiMarketEnv, SingleMarketEnv
from .errors import InputError, MgmarketError, StudyWarning, ToolError, ToolNotFoundError
from .results import Results, load
from .studies import compare, equilibrium, run, share, sweep
from .version import __version__

__all__ = [
    "InputError",
    "MarketEnv",
    "MgmarketError",
    "MultiMarketEnv",
    "Results",
    "SingleMarketEnv",
    "StudyWarning",
    "ToolError",
    "ToolNotFoundError",
    "__version__",
    "compare",
    "equilibrium",
    "load",
    "run",
    "share",
    "sweep",
]
