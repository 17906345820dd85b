"""Bring the catalogues in line with the source: `python -m greyui.locale.update [name ...]`."""

import ast
import sys
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import write_po

from greyui.locale import CHINESE_CATALOGUES, chinese

ROOT = Path(__file__).parents[2]
# A file belongs to the first folder that holds it, and a template to the first file that uses it.
FOLDERS = {
    "greycore/reading": "reading",
    "greycore/models": "models",
    "greycore": "core",
    "greyui/lessons": "lessons",
    "greyui/reports": "reports",
    "greyui": "pages",
    "pages": "pages",
}
_TRANSLATING = ("Message", "GreyError", "t", "md")


def templates_in_source() -> dict[str, str]:
    """Every template, with the name of the catalogue that it belongs in."""
    found: dict[str, str] = {}
    for folder, name in FOLDERS.items():
        for path in sorted((ROOT / folder).rglob("*.py")):
            for template in template_arguments(path):
                if isinstance(template, ast.Constant):
                    found.setdefault(str(template.value), name)
    return found


def template_arguments(path: Path) -> list[ast.expr]:
    """In source order. Babel's extractor would miss a call inside an f-string."""
    calls = [
        node
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) in _TRANSLATING
    ]
    return [call.args[0] for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset))]


def update(name: str, translations: dict[str, str]) -> list[str]:
    """Rewrite one catalogue, and return its templates that still need a translation."""
    catalogue = Catalog(locale="zh_CN", fuzzy=False)
    wanted = [template for template, home in templates_in_source().items() if home == name]
    for template in wanted:
        catalogue.add(template, translations.get(template, "")).flags.clear()
    with (CHINESE_CATALOGUES / f"{name}.po").open("wb") as file:
        file.write(b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n')
        write_po(file, catalogue, width=0, omit_header=True)
    return [template for template in wanted if template not in translations]


if __name__ == "__main__":
    for catalogue_name in sys.argv[1:] or dict.fromkeys(FOLDERS.values()):
        print(f"{catalogue_name}.po: {len(update(catalogue_name, chinese()))} to translate")
