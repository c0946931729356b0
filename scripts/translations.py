"""Bring i18n/liqmap_ja.ts into step with the source, and compile it. Translate what it lists, then run it again."""

from __future__ import annotations

import ast
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = ROOT / "i18n" / "liqmap_ja.ts"
CONTEXT = "LiqMap"


def source_strings() -> list[str]:
    """The first argument of every call to `tr` or `mark`, in the order of the files."""
    strings: dict[str, None] = {}
    for path in sorted([*ROOT.glob("liq_core/**/*.py"), *ROOT.glob("ui/**/*.py")]):
        calls = [node for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.Call)]
        for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
            is_translating = isinstance(call.func, ast.Name) and call.func.id in ("tr", "mark")
            if is_translating and isinstance(call.args[0], ast.Constant):
                strings[str(call.args[0].value)] = None
    return list(strings)


def read_catalogue() -> dict[str, str]:
    messages = ElementTree.parse(CATALOGUE).iter("message") if CATALOGUE.exists() else ()
    return {message.findtext("source", ""): message.findtext("translation", "") for message in messages}


def write_catalogue(translations: dict[str, str]) -> None:
    root = ElementTree.Element("TS", version="2.1", language="ja_JP", sourcelanguage="en")
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = CONTEXT
    for source, translation in translations.items():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = source
        ElementTree.SubElement(message, "translation", {} if translation else {"type": "unfinished"}).text = translation
    ElementTree.indent(root)
    head = '<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n'
    CATALOGUE.write_text(head + ElementTree.tostring(root, "unicode") + "\n", encoding="utf-8")


def main() -> int:
    existing = read_catalogue()
    translations = {source: existing.get(source, "") for source in source_strings()}
    write_catalogue(translations)
    subprocess.run(["/usr/lib/qt5/bin/lrelease", "-silent", str(CATALOGUE)], check=True)
    missing = [source for source, translation in translations.items() if not translation]
    for source in missing:
        print("untranslated:", source)
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
