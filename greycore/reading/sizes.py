"""Refusing what is too large, before memory is spent on it."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from greycore.limits import MAX_CELLS, MAX_FILE_BYTES
from greycore.messages import GreyError, Message

MEGABYTE = 1024 * 1024
# Room for the markup of MAX_CELLS ordinary cells.
MAX_UNPACKED_BYTES = 160 * MEGABYTE
MAX_SHEETS = 1000
MOST_STRAYS = 100
_SMALL_AREA = 100_000
_FAR_ROWS, _FAR_COLUMNS = 1000, 50


def check_bytes(count: int) -> None:
    if count > MAX_FILE_BYTES:
        raise GreyError(
            "The data is larger than the limit of {limit} MB. "
            "Keep only the rows and columns that you need.",
            limit=MAX_FILE_BYTES // MEGABYTE,
        )


def check_cells(count: float) -> None:
    if count > MAX_CELLS:
        raise GreyError(
            "The data spans more than the limit of {limit:,} cells. "
            "Copy the rows and columns that you need to a new file.",
            limit=MAX_CELLS,
        )


def check_unpacked(count: int) -> None:
    if count > MAX_UNPACKED_BYTES:
        raise GreyError(
            "The workbook unpacks to more than the limit of {limit} MB. "
            "Copy the rows and columns that you need to a new file.",
            limit=MAX_UNPACKED_BYTES // MEGABYTE,
        )


def check_sheets(count: int) -> None:
    if count > MAX_SHEETS:
        raise GreyError(
            "The file has more than the limit of {limit:,} sheets. "
            "Copy the one that you need to a new file.",
            limit=MAX_SHEETS,
        )


def find_strays(rows: ArrayLike, columns: ArrayLike) -> tuple[NDArray[np.bool_], int]:
    """Which filled cells lie alone far from the rest, and the area from A1 without them."""
    down, across = np.asarray(rows, dtype=np.int64), np.asarray(columns, dtype=np.int64)
    strays = np.zeros(len(down), dtype=bool)
    if _area(down, across) > _SMALL_AREA:
        far = _beyond_gap(down, _FAR_ROWS) | _beyond_gap(across, _FAR_COLUMNS)
        if far.sum() <= min(MOST_STRAYS, len(far) // 2):
            strays = far
    area = _area(down[~strays], across[~strays])
    check_cells(area)
    return strays, area


def stray_note(addresses: list[str]) -> Message:
    return Message("Left out stray cells far from the table: {cells}.", cells=addresses)


def _area(rows: NDArray[np.int64], columns: NDArray[np.int64]) -> int:
    return (int(rows.max()) + 1) * (int(columns.max()) + 1) if len(rows) else 0


def _beyond_gap(positions: NDArray[np.int64], gap: int) -> NDArray[np.bool_]:
    used = np.unique(positions)
    before_gaps = used[:-1][np.diff(used) > gap]
    ends = before_gaps[before_gaps >= np.median(positions)]
    return positions > (ends[0] if len(ends) else used[-1])
