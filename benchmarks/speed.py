"""Every speed target as a ratio: `python -m benchmarks.speed`."""

import compileall

from benchmarks import core_speed, page_speed, reading
from benchmarks.driving import ROOT
from benchmarks.ratios import report


def main() -> None:
    # The libraries start from bytecode, as GreyLab does once installed or after its first run.
    for package in ("greycore", "greyui"):
        compileall.compile_dir(ROOT / package, quiet=1)
    report([*page_speed.measure(), *core_speed.measure(), *reading.measure()])


if __name__ == "__main__":
    main()
