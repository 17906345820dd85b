"""Grey system theory: read, check, fit, judge. The names listed here are the public API."""

from greycore.checks import level_ratio, quasi_exponential, suggest_shift
from greycore.fitting import fit
from greycore.messages import GreyError

__all__ = ["GreyError", "fit", "level_ratio", "quasi_exponential", "suggest_shift"]
