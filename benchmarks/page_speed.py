"""The Forecast page in Chromium against a bare Streamlit page, measured in turns."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
from playwright.sync_api import Browser, Page

from benchmarks.driving import LAPTOP, ROOT, Server, chromium, serve, settle, streamlit_run
from benchmarks.ratios import Row

MOVES = 40
LAUNCHES = 11
_BARE = Path(__file__).with_name("bare_page.py")
# Streamlit's defaults, apart from staying off the network.
_PRIVATE = ["--server.address=127.0.0.1", "--browser.gatherUsageStats=false"]
# From the key press until a frame in which every chart has drawn new values.
_WATCH = """() => {
  const plots = () => [...document.querySelectorAll('.js-plotly-plot')];
  const drawn = plot => JSON.stringify((plot.calcdata ?? []).map(t => t.map(point => point.y)));
  const before = plots().map(drawn);
  window.redrawn = new Promise(resolve => addEventListener('keydown', event => {
    const look = () => plots().length == before.length
        && plots().every((plot, at) => plot.calcdata && drawn(plot) != before[at])
      ? resolve(performance.now() - event.timeStamp) : requestAnimationFrame(look);
    look();
  }, {once: true, capture: true}));
}"""


def measure() -> list[Row]:
    with chromium() as browser:
        moves, launches = _slider_times(browser), _launch_times(browser)
    label = "Shift slider, 250 series against one"
    return [
        *_against_bare("Shift slider", moves),
        *_against_bare("Launch to first chart", launches),
        _row(label, moves["250 series"], moves["1 series"], 1.2),
    ]


def _against_bare(work: str, times: dict[str, float]) -> Iterator[Row]:
    for kind, settings in (("bare", "Streamlit's"), ("bare, our settings", "our")):
        label = f"{work}, against a bare page with {settings} settings"
        yield _row(label, times["greylab"], times[kind], 1.25)


def _row(label: str, ours: float, yardstick: float, target: float) -> Row:
    return Row(label, ours / yardstick, target, "at most", f"{ours:.0f} against {yardstick:.0f} ms")


@contextmanager
def _server(kind: str) -> Iterator[Server]:
    """Streamlit reads our config.toml from the checkout's folder, and none from an empty one."""
    command = streamlit_run() if kind == "greylab" else [*streamlit_run(_BARE), *_PRIVATE]
    with (
        tempfile.TemporaryDirectory() as empty,
        serve(command, Path(empty) if kind == "bare" else ROOT) as server,
    ):
        yield server


def _slider_times(browser: Browser) -> dict[str, float]:
    """The median milliseconds for a move of the slider on each page."""
    with ExitStack() as stack:
        kinds = ("bare", "bare, our settings", "greylab")
        urls = {kind: stack.enter_context(_server(kind)).url for kind in kinds}
        pages = {kind: _open(browser, url) for kind, url in urls.items()}
        for count in (1, 250):
            pages[f"{count} series"] = _with_file(_open(browser, urls["greylab"]), count)
        times: dict[str, list[float]] = {kind: [] for kind in pages}
        for page in pages.values():
            stack.callback(page.context.close)
            settle(page)
            page.locator(".st-key-shift").get_by_role("slider").focus()
        for _ in range(MOVES):
            for kind, page in pages.items():
                page.evaluate(_WATCH)
                page.keyboard.press("ArrowRight")
                times[kind].append(page.evaluate("window.redrawn"))
                settle(page)
    return {kind: median(taken) for kind, taken in times.items()}


def _launch_times(browser: Browser) -> dict[str, float]:
    """The median milliseconds from starting the server to a chart in a browser with no cache."""
    times: dict[str, list[float]] = {"bare": [], "bare, our settings": [], "greylab": []}
    for _ in range(LAUNCHES):
        for kind, taken in times.items():
            page = _open(browser, "about:blank")
            # Let the browser finish closing the last page and opening this one.
            time.sleep(1)
            started = time.perf_counter()
            with _server(kind) as server:
                page.goto(server.url, wait_until="commit")
                page.wait_for_function("document.querySelector('.js-plotly-plot .trace')")
                taken.append(1000 * (time.perf_counter() - started))
                page.context.close()
    return {kind: median(taken) for kind, taken in times.items()}


def _open(browser: Browser, url: str) -> Page:
    context = browser.new_context(viewport={"width": LAPTOP[0], "height": LAPTOP[1]}, locale="en")
    page = context.new_page()
    page.goto(url)
    return page


def _with_file(page: Page, count: int) -> Page:
    growth = np.random.default_rng(0).normal(0.05, 0.03, (count, 10))
    table = pd.DataFrame(100 * np.exp(growth.cumsum(axis=1)), columns=range(2015, 2025))
    content = table.rename(index="Region {}".format).round(1).to_csv(index_label="Name").encode()
    page.get_by_text("Upload", exact=True).click()
    page.locator("input[type=file]").set_input_files(
        {"name": "regions.csv", "mimeType": "text/csv", "buffer": content}
    )
    page.get_by_text("Forecast for 2025").wait_for()
    return page
