"""Where the app's files are, in a checkout and in an installed package, and the command."""

import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_BUNDLED = _PACKAGE / "_app"

HOME = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent
SHELL = _PACKAGE / "shell.py"


def _import_first_page() -> None:
    for name in ("layout", "panels.forecast_evidence", "panels.forecast_headline"):
        import_module(f"greyui.{name}")
    import_module("greyui.panels.forecast_controls").model_titles()
    import_module("greyui.charts.base").figure([]).to_json()


_warm_up = threading.Thread(target=_import_first_page, daemon=True)


@asynccontextmanager
async def warming_up(_app: object) -> AsyncIterator[None]:
    """Import the first page's code while the browser is still loading Streamlit's."""
    _warm_up.start()
    yield


def wait_until_warm() -> None:
    """Two threads that import the same packages can each see the other's half-made modules."""
    if _warm_up.is_alive():
        _warm_up.join()


def main() -> None:
    """The `greylab` command. It takes the options of `streamlit run`."""
    from streamlit.web.cli import main as streamlit

    streamlit(["run", str(HOME / "app.py"), *sys.argv[1:]], prog_name="greylab")
