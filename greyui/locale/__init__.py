"""Translation of Messages, from the gettext catalogues beside this file."""

from functools import cache
from pathlib import Path

from greycore.messages import Message

LANGUAGES = {"en": "English", "zh": "中文"}
CHINESE_CATALOGUES = Path(__file__).parent / "zh_CN"


def translate(text: object, language: str) -> str:
    """A Message in the given language. Anything else is the user's text and stays as it is."""
    if language == "zh" and isinstance(text, Message):
        catalogue = chinese()
        return text.render(lambda template: catalogue.get(template, template))
    return str(text)


@cache
def chinese() -> dict[str, str]:
    """Every Chinese template, by its English one. Read from source, so nothing is compiled."""
    from babel.messages.pofile import read_po

    templates: dict[str, str] = {}
    for path in sorted(CHINESE_CATALOGUES.glob("*.po")):
        with path.open("rb") as file:
            templates |= {str(m.id): str(m.string) for m in read_po(file) if m.id and m.string}
    return templates
