"""The door: every public call validates its input here, once."""

import math
from collections.abc import Collection, Hashable, Sequence
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from greycore import periods
from greycore.limits import MAX_MAGNITUDE, MAX_POINTS, MAX_STEPS, MIN_POINTS
from greycore.messages import GreyError

Floats = NDArray[np.float64]
SeriesLike: TypeAlias = Sequence[float] | NDArray[Any] | pd.Series


class Observed(NamedTuple):
    """An unbroken run of finite values, oldest first."""

    values: Floats
    periods: pd.Index
    name: Hashable = None

    def series(self, values: Floats | None = None) -> pd.Series:
        """These values, or others on the same periods, as a Series."""
        shown = self.values if values is None else values
        return pd.Series(shown, index=self.periods, name=self.name)


def observe(x: SeriesLike, min_points: int = MIN_POINTS) -> Observed:
    """Validate a series: sort it by time, trim blanks at its ends and refuse any inside."""
    if isinstance(x, pd.Series):
        x = in_time_order(x)
        values, index, name = _as_floats(x.to_numpy()), x.index, x.name
    else:
        values, name = _as_floats(x), None
        index = pd.RangeIndex.from_range(range(1, len(values) + 1))
    # One test for the usual case: it fails on NaN, infinity and absurd sizes alike.
    if len(values) and not np.abs(values).max() <= MAX_MAGNITUDE:
        values, index = _unbroken(values, index)
    if len(values) < min_points:
        raise GreyError(
            "At least {needed} values are needed, and there are {count}. "
            "Add more, or widen the range of periods.",
            needed=min_points,
            count=len(values),
        )
    if len(values) > MAX_POINTS:
        raise GreyError(
            "The series has {count:,} points, and the limit is {limit:,}. Use its recent periods.",
            count=len(values),
            limit=MAX_POINTS,
        )
    return Observed(values, index, name)


def in_time_order(data: pd.Series | pd.DataFrame) -> Any:
    """The same data oldest first, on a standard axis, with a NaN row for each absent period."""
    index = _standard_axis(data.index)
    if index is not data.index:
        data = data.set_axis(index)
    if not periods.is_time(index):
        return data
    if not index.is_unique:
        raise GreyError(
            "The period {periods} appears more than once. Keep one value for each period.",
            periods=periods.labels(index[index.duplicated()].unique()),
        )
    if not index.is_monotonic_increasing:
        data = data.sort_index()
    whole = periods.complete(data.index)
    return data if whole is data.index else data.reindex(whole)


def check_steps(steps: int) -> int:
    whole = isinstance(steps, int | Integral) and not isinstance(steps, bool)
    if not whole or not 1 <= steps <= MAX_STEPS:
        raise GreyError("Forecast a whole number of steps, from 1 to {limit}.", limit=MAX_STEPS)
    return int(steps)


def check_number(
    name: str, value: Any, low: float = -MAX_MAGNITUDE, high: float = MAX_MAGNITUDE
) -> float:
    """An argument that must be a number from `low` to `high`, both included."""
    is_number = isinstance(value, float | Real) and not isinstance(value, bool)
    if not is_number or not low <= value <= high:
        raise GreyError(
            "{name} must be a number from {low} to {high}, not {value}.",
            name=name,
            low=float(low),
            high=float(high),
            value=str(value),
        )
    return float(value)


def check_choice(name: str, value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise GreyError(
            "{name} cannot be “{value}”. Choose one of: {choices}.",
            name=name,
            value=str(value),
            choices=", ".join(choices),
        )
    return value


def _standard_axis(index: pd.Index) -> pd.Index:
    if not isinstance(index, pd.MultiIndex) and index.hasnans:
        raise GreyError("A row has no period. Give every row its period, or remove the row.")
    if periods.is_time(index) or not len(index):
        return index
    if isinstance(index, pd.DatetimeIndex) or index.inferred_type in ("date", "datetime"):
        return periods.from_dates(pd.DatetimeIndex(index))
    if index.dtype.kind == "f":
        whole = np.abs(index).max() < 1e15 and (index % 1 == 0).all()
        return index.astype("int64") if whole else index
    if all(len(text) == 4 and text.isdecimal() for text in map(str, index)):
        return index.astype("int64")
    return index


def _as_floats(x: Any) -> Floats:
    try:
        if getattr(x, "dtype", None) is not None and x.dtype.kind in "cmM":
            raise TypeError
        values = np.array(x, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        values = np.array([_as_float(item) for item in x]) if np.iterable(x) else np.empty(())
    if values.ndim != 1:
        raise GreyError("Give one series: a list of numbers, an array or a pandas Series.")
    return values


def _as_float(item: Any) -> float:
    if item is None or item is pd.NA:
        return math.nan
    try:
        return float(str(item))
    except ValueError:
        raise GreyError(
            "“{text}” is not a number. Correct it or remove it.", text=str(item)[:40]
        ) from None


def _unbroken(values: Floats, index: pd.Index) -> tuple[Floats, pd.Index]:
    too_large = np.abs(values) > MAX_MAGNITUDE
    if too_large.any():
        raise GreyError(
            "The value at {periods} is too large to compute with. Correct it or change the unit.",
            periods=periods.labels(index[too_large]),
        )
    present = np.flatnonzero(~np.isnan(values))
    kept = slice(present[0], present[-1] + 1) if len(present) else slice(0)
    values, index = values[kept], index[kept]
    if len(present) < len(values):
        raise GreyError(
            "There is no value at {periods}, and grey models need an unbroken series. "
            "Fill the gap, or use a range without one.",
            periods=periods.labels(index[np.isnan(values)]),
        )
    return values, index
