"""Which columns of a view are series, and which label its rows."""

from typing import NamedTuple

import numpy as np

from greycore.messages import Message
from greycore.reading import names, words
from greycore.reading.axes import CERTAIN, Axis, read_axis
from greycore.reading.grid import excerpt
from greycore.reading.kinds import EMPTY, MISSING, NUMBER, SLIP, YEAR, is_number
from greycore.reading.results import Notes
from greycore.reading.view import View

# Columns of numbers that are not data come early.
_SEARCHED = 40


class Roles(NamedTuple):
    series: list[int]
    labels: list[int]


def assign_roles(view: View, axis: Axis | None, notes: Notes) -> Roles:
    taken = axis.columns if axis else ()
    free = [column for column in range(view.width) if column not in taken]
    texty = (~np.isin(view.kinds, (EMPTY, MISSING))).any(0)
    series = [column for column in free if view.numeric[column]]
    for column in series[:_SEARCHED]:
        if len(series) > 1 and _is_not_data(view, column, axis):
            series.remove(column)
    if not series:
        series = [column for column in free if is_number(view.kinds[:, column]).any()][-1:]
    chosen = set(series)
    labels = [column for column in free if texty[column] and column not in chosen]
    mixed = [
        column
        for column in labels
        if series and column > series[0] and not view.numeric[column]
        if np.isin(view.kinds[:, column], (NUMBER, SLIP)).any()
    ]
    if mixed:
        notes.doubt(
            Message(
                "{names} hold more text than numbers and were left out. Correct them if they are "
                "series.",
                names=titles(view, mixed),
            )
        )
    marked = (view.kinds == MISSING).any(0)
    empty = [
        c
        for c in free
        if not texty[c] and view.heading(c) and (marked[c] or not taken or c > taken[0])
    ]
    if empty:
        notes.add(Message("Left out, having no values: {names}.", names=titles(view, empty)))
    return Roles(series, labels)


def titles(view: View, columns: list[int]) -> list[str]:
    return [excerpt(names.plain(view.heading(c))) or view.column_name(c) for c in columns]


def _is_not_data(view: View, column: int, axis: Axis | None) -> bool:
    """Row numbers, codes and second copies of the periods."""
    heading = view.heading(column)
    if view.across and axis and column < axis.columns[0] and not words.is_time(heading):
        return not heading or words.is_counter(heading)
    leading = not view.numeric[:column].any() or bool(axis and column < axis.columns[0])
    unnamed = not heading or words.is_filler(heading)
    if not (
        unnamed or words.is_code(heading) or words.is_counter(heading) or words.is_time(heading)
    ):
        return False
    texts = [text for text in view.texts(column) if text]
    if not all(text.removesuffix(".0").isdecimal() and len(text) < 19 for text in texts):
        return words.is_code(heading) and leading
    if words.is_code(heading):
        return True
    if words.is_time(heading) and axis:
        second = read_axis(view, column)
        years = bool((view.kinds[:, column] == YEAR).all())
        return (
            years
            or words.is_month(heading)
            or words.is_quarter(heading)
            or bool(second and second.certainty == CERTAIN and second.freq == axis.freq)
        )
    numbers = np.array([int(text.removesuffix(".0")) for text in texts])
    counting = len(numbers) > 1 and (np.diff(numbers) == 1).mean() > 0.7
    # Under a header, a column without a heading before the periods is a saved index.
    saved_index = unnamed and bool(view.start and axis and column < axis.columns[0])
    return leading and (
        saved_index
        or (
            counting and (not unnamed or numbers[0] <= 1) and (len(numbers) > 2 or bool(view.start))
        )
    )
