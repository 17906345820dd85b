"""Grey system theory: read, check, fit, judge. The names listed here are the public API."""

from greycore.backtest import backtest, compare
from greycore.checks import level_ratio, quasi_exponential, suggest_shift
from greycore.events import catastrophe, topological
from greycore.fitting import fit
from greycore.gaps import fill_gaps
from greycore.grading import accuracy
from greycore.many import forecast_many
from greycore.messages import GreyError
from greycore.multivariate import fit_drivers, fit_system, suggest_drivers
from greycore.operators import accumulate, buffer, neighbour_mean, ratio_ends
from greycore.reading import read_file, read_text
from greycore.relational import advantage, liu_degrees, rank, relate, relate_all, stability
from greycore.yearly import to_years

__all__ = [
    "GreyError",
    "accumulate",
    "accuracy",
    "advantage",
    "backtest",
    "buffer",
    "catastrophe",
    "compare",
    "fill_gaps",
    "fit",
    "fit_drivers",
    "fit_system",
    "forecast_many",
    "level_ratio",
    "liu_degrees",
    "neighbour_mean",
    "quasi_exponential",
    "rank",
    "ratio_ends",
    "read_file",
    "read_text",
    "relate",
    "relate_all",
    "stability",
    "suggest_drivers",
    "suggest_shift",
    "to_years",
    "topological",
]
