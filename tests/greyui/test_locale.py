import ast
import re
from string import Formatter

import pytest

from greyui.locale import chinese
from greyui.locale.update import FOLDERS, KEYWORDS, ROOT, templates_in_source
from tests.pages.driver import MODES, App

# Names and symbols that Chinese text uses as they are.
_KEPT = {
    "GreyLab",
    "Excel",
    "Word",
    "Python",
    "LaTeX",
    "HTML",
    "Verhulst",
    "sMAPE",
    "Ctrl",
    "Enter",
    "XGBoost",
    "ARIMA",
    "NGBM",
}


def _fields(template):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None}


def test_every_message_is_translated_and_none_is_stale():
    assert templates_in_source().keys() == chinese().keys()


def test_translations_keep_their_fields():
    assert [key for key, text in chinese().items() if _fields(key) != _fields(text)] == []


def test_templates_are_literals_so_that_none_escapes_extraction():
    # These two only pass on a template that their callers wrote.
    relays = {ROOT / "greycore/messages.py", ROOT / "greyui/text.py"}
    paths = {path for folder in FOLDERS for path in (ROOT / folder).rglob("*.py")} - relays
    computed = [
        f"{path.name}:{node.lineno}"
        for path in paths
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", None) in KEYWORDS
        and isinstance(node.args[0], ast.JoinedStr | ast.BinOp | ast.IfExp)
    ]
    assert computed == []


@pytest.mark.parametrize(("page", "settings"), MODES, ids=str)
def test_chinese_pages_have_no_english(page, settings):
    app = App(page, settings=settings, language="zh")
    prose = re.sub(r"\$\$.*?\$\$|:\w+\[", "", app.text(), flags=re.S)
    for figure in app.figures():
        axes = [axis for name, axis in figure["layout"].items() if "axis" in name]
        prose += " ".join(axis.get("title", {}).get("text", "") for axis in axes)
        prose += " ".join(trace.get("name", "") for trace in figure["data"])
    assert set(re.findall(r"[A-Za-z]{4,}", prose)) <= _KEPT
