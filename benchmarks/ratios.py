"""Speed and memory as ratios, each measured side by side in one run."""

import time
import tracemalloc
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Literal, NamedTuple


class Row(NamedTuple):
    """A measured ratio and its target. `detail` gives the two figures behind it."""

    label: str
    ratio: float
    target: float
    bound: Literal["at least", "at most"]
    detail: str = ""

    @property
    def met(self) -> bool:
        return self.ratio >= self.target if self.bound == "at least" else self.ratio <= self.target


def best_seconds(*works: Callable[[], object], rounds: int = 7) -> list[float]:
    """The least time of each piece of work. They take turns, so a busy spell hits them alike."""
    best = [float("inf")] * len(works)
    for _ in range(rounds):
        for place, work in enumerate(works):
            start = time.perf_counter()
            work()
            best[place] = min(best[place], time.perf_counter() - start)
    return best


def tenfold(label: str, work: Callable[..., object], *sizes: object) -> Iterator[Row]:
    """The time and the memory of the work on a small input, and on one ten times its size."""
    runs = [partial(work, data) for data in sizes]
    small, large = best_seconds(*runs, rounds=15)
    detail = f"{large * 1e3:,.2f} against {small * 1e3:,.2f} ms"
    yield Row(f"{label}: time", large / small, 12, "at most", detail)
    small, large = map(_peak_bytes, runs)
    detail = f"{large / 1e6:,.2f} against {small / 1e6:,.2f} MB"
    yield Row(f"{label}: memory", large / small, 12, "at most", detail)


def _peak_bytes(work: Callable[[], object]) -> float:
    """What Python and NumPy allocate; a native library's own memory is not seen."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def print_table(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """Print a Markdown table."""
    headings = list(headings)
    for cells in (headings, ["---"] * len(headings), *rows):
        print("| " + " | ".join(map(str, cells)) + " |")
    print(flush=True)


def report(rows: Iterable[Row]) -> bool:
    """Print the rows, and return whether every target was met."""
    rows = list(rows)
    print_table(
        ["Work", "Ratio", "Target", "Met", "Measured"],
        (
            (
                r.label,
                f"{r.ratio:.2f}",
                f"{r.bound} {r.target:g}",
                "yes" if r.met else "NO",
                r.detail,
            )
            for r in rows
        ),
    )
    return all(row.met for row in rows)
