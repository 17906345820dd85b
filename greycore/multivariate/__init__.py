"""Models of several series: a target and its drivers, or a system that drives itself."""

from greycore.multivariate.drivers import DriverFit, fit_drivers, suggest_drivers
from greycore.multivariate.forms import DRIVER_MODELS
from greycore.multivariate.system import SYSTEM_EQUATIONS, SystemFit, fit_system

__all__ = [
    "DRIVER_MODELS",
    "SYSTEM_EQUATIONS",
    "DriverFit",
    "SystemFit",
    "fit_drivers",
    "fit_system",
    "suggest_drivers",
]
