"""Speed and memory as ratios, each measured side by side in one run."""

import time
from collections.abc import Callable, Iterable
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
