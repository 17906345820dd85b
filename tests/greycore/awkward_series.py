"""Series that a forecast must survive: ordinary, flat, signed, spiky, huge and tiny."""

from hypothesis import settings
from hypothesis import strategies as st

SALES = [174, 179, 183, 189, 207, 234, 220.5, 256, 270, 285]
AWKWARD = [
    SALES,
    [7.0] * 5,
    [0.0] * 4,
    [-3.0] * 6,
    [-5, -3.1, -0.9, 1, 3.05],
    [-10, -14, -13, -19, -22],
    [1, -1, 1, -1, 1, -1],
    [5, 0, 0, 0],
    [0, 0, 0, 5],
    [1, 2, 3, 50],
    [1000, 100, 10, 1],
    [1e100, 1e-300, 1e100, 5e-324],
    [1e-300, 3e-300, 2e-300, 5e-300],
    [1e15 + 1, 1e15 + 3, 1e15 + 2, 1e15 + 4],
]

any_series = st.lists(st.floats(-1e100, 1e100), min_size=4, max_size=20)
seeded = settings(derandomize=True, deadline=None, max_examples=100)
