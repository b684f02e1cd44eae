"""Updates the Dutch catalogue from the source, compiles it, and lists what is still untranslated.

Run it with: .venv/bin/python -m tools.translations
"""

import ast
import io
import re
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parents[1]
PO_FILE = ROOT / "handicap/site/locale/nl/LC_MESSAGES/django.po"
# How many leading arguments of each are texts.
MARKERS = {
    "_": 1,
    "gettext": 1,
    "gettext_lazy": 1,
    "ngettext": 2,
    "say": 1,
    "InputError": 1,
    "Flood": 1,
    "ChangedMeanwhile": 1,
}

Text = str | tuple[str, ...]


def _python_texts(source: str) -> Iterator[Text]:
    """Unlike xgettext and Babel, this also finds the texts inside f-strings."""
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        arguments = call.args[: MARKERS.get(ast.unparse(call.func), 0)]
        texts = tuple(str(argument.value) for argument in arguments if isinstance(argument, ast.Constant))
        if texts:
            yield texts[0] if len(texts) == 1 else texts


def _template_texts(source: str) -> Iterator[Text]:
    # Without indentation, what Django makes of a template can be read as Python.
    python = re.sub(r"(?m)^[ \t]+", "", templatize(source))
    return (text for _line, text, _comments, _context in extract("python", io.BytesIO(python.encode())))


def _texts() -> Iterator[Text]:
    for package in ("handicap", "measurement", "races"):
        for path in sorted((ROOT / package).rglob("*.py")):
            yield from _python_texts(path.read_text(encoding="utf-8"))
    for path in sorted((ROOT / "templates").rglob("*.html")):
        yield from _template_texts(path.read_text(encoding="utf-8"))


def updated_catalog() -> Catalog:
    """Every text in the source, with the translation that the catalogue has for it."""
    with PO_FILE.open("rb") as file:
        catalog = read_po(file, locale="nl")
    found = Catalog(creation_date=catalog.creation_date)
    for text in _texts():
        found.add(text)
    catalog.update(found, no_fuzzy_matching=True)
    return catalog


def untranslated(catalog: Catalog) -> list[object]:
    return [
        message.id
        for message in catalog
        if message.id and (message.fuzzy or not message.string or not all(message.string))
    ]


def compiled(catalog: Catalog) -> bytes:
    content = io.BytesIO()
    write_mo(content, catalog)
    return content.getvalue()


def main() -> None:
    catalog = updated_catalog()
    with PO_FILE.open("wb") as file:
        write_po(file, catalog, width=110, no_location=True, ignore_obsolete=True)
    PO_FILE.with_suffix(".mo").write_bytes(compiled(catalog))
    for text in untranslated(catalog):
        print("Untranslated:", text)


if __name__ == "__main__":
    main()
