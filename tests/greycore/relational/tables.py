"""Tables for the tests of calls that take several series."""

import json
from dataclasses import fields
from pathlib import Path

import numpy as np
import pandas as pd

from greycore.messages import GreyError


def published(test_file):
    """The worked examples stored beside a test file, each with its source."""
    return json.loads(Path(test_file).with_name("published.json").read_text(encoding="utf-8"))


def yearly(**columns):
    frame = pd.DataFrame(columns, dtype=float)
    return frame.set_axis(range(2001, 2001 + len(frame)))


def target_and_factors(target, factors):
    return yearly(y=target, **{f"x{i}": factor for i, factor in enumerate(factors, 1)})


def awkward_frames(count):
    """Seeded tables of y, x1 and x2, each of its own awkward shape and size."""
    rng = np.random.default_rng(7)
    shapes = (
        lambda n: np.ones(n),
        lambda n: np.zeros(n),
        lambda n: -rng.uniform(1, 2, n),
        lambda n: rng.normal(size=n),
        lambda n: rng.integers(0, 3, n),
        lambda n: np.arange(n) == rng.integers(n),
        lambda n: np.arange(n),
        lambda n: np.geomspace(1, 1e-9, n),
        lambda n: 10 ** rng.uniform(-30, 0, n),
        lambda n: rng.uniform(1, 2, n),
        lambda n: np.cumsum(rng.uniform(0, 1, n)),
    )
    for _ in range(count):
        rows = rng.choice([4, 5, 8, 20, 500])
        sizes = rng.choice([1e-300, 1e-12, 1, 1, 1, 1e15, 1e97], 3)
        y, *factors = (shapes[rng.integers(len(shapes))](rows) * size for size in sizes)
        yield target_and_factors(y, factors)


def finite_or_refused(call, *args, **options):
    """The result, with every number in it checked to be finite; None for a GreyError."""
    try:
        result = call(*args, **options)
    except GreyError:
        return None
    is_table = isinstance(result, pd.Series | pd.DataFrame)
    for part in [result] if is_table else [getattr(result, f.name) for f in fields(result)]:
        if isinstance(part, dict):
            part = pd.Series([value for value in part.values() if isinstance(value, float)])
        if isinstance(part, pd.Series | pd.DataFrame) and part.size:
            assert np.isfinite(part.to_numpy(dtype=float)).all()
        elif isinstance(part, float):
            assert np.isfinite(part)
    return result
