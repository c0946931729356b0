"""Write the generated pages of docs/."""

from __future__ import annotations

import ast
import dataclasses
import inspect
import re
from enum import Enum
from typing import Any

from headless import ROOT, leave, start_qgis

GENERATED = "<!-- Written by scripts/reference.py. Edit its source, not this file. -->"


def _algorithms() -> list[Any]:
    from qgis.core import QgsApplication

    return sorted(
        QgsApplication.processingRegistry().providerById("liqmap").algorithms(),
        key=lambda step: (step.group(), step.name()),
    )


def _parameter(definition: Any) -> dict[str, Any]:
    facts = {"type": definition.type(), "optional": bool(definition.flags() & definition.Flag.FlagOptional)}
    if definition.type() in ("number", "enum", "boolean", "field") and definition.defaultValue() is not None:
        facts["default"] = definition.defaultValue()
    return {**facts, "options": definition.options()} if definition.type() == "enum" else facts


def _shape(member: Any) -> list[Any]:
    if inspect.isclass(member) and issubclass(member, Enum):
        return [choice.name for choice in member]
    if dataclasses.is_dataclass(member):
        return [field.name for field in dataclasses.fields(member)]
    return list(inspect.signature(member).parameters) if inspect.isfunction(member) else []


def public_surface() -> dict[str, Any]:
    from liqmap import liq_core
    from liqmap.liq_core.classes import FLAGS
    from liqmap.liq_core.fields import FIELDS

    return {
        "algorithms": {
            step.name(): {known.name(): _parameter(known) for known in step.parameterDefinitions()}
            for step in _algorithms()
        },
        "fields": {
            name: {"type": field.kind.__name__, "codes": dict.fromkeys(map(str, field.values or ()), True)}
            for name, field in FIELDS.items()
        },
        "flags": [code for code, _ in FLAGS.values()],
        "liq_core": {name: _shape(getattr(liq_core, name)) for name in liq_core.__all__},
    }


def _algorithm_page() -> str:
    from liqmap.ui.translation import japanese

    lines = [
        GENERATED,
        "# Algorithms",
        "",
        "Ids start with `liqmap:`. In scripts, give a choice by its number. Parameters marked + are under Advanced.",
    ]
    for group in dict.fromkeys(step.group() for step in _algorithms()):
        lines += ["", f"## {group}"]
        for step in (step for step in _algorithms() if step.group() == group):
            lines += ["", f"### `{step.name()}`: {step.displayName()}", "", japanese(step.displayName()), ""]
            lines += [
                re.sub("</?b>", "**", step.shortHelpString()).replace("\n", "\n\n"),
                "",
                "| Parameter | Meaning | Default |",
                "|---|---|---|",
            ]
            for definition in step.parameterDefinitions():
                facts = _parameter(definition)
                choices = "; ".join(f"{number} {option}" for number, option in enumerate(facts.get("options", ())))
                rare = " +" if definition.flags() & definition.Flag.FlagAdvanced else ""
                meaning = (
                    ("Output: " if definition.isDestination() else "")
                    + definition.description()
                    + (f": {choices}" if choices else "")
                )
                default = facts.get("default", "optional" if facts["optional"] else "required")
                lines.append(f"| `{definition.name()}`{rare} | {meaning} | {str(default).removesuffix('.0')} |")
    return "\n".join(lines) + "\n"


def _field_page() -> str:
    from liqmap.liq_core.classes import FLAGS
    from liqmap.liq_core.fields import FIELDS
    from liqmap.ui.translation import japanese

    lines = [
        GENERATED,
        "# Fields",
        "",
        "Unknown is NULL, never 0. Results join the input's own fields, and replace any of the same name.",
        "",
    ]
    lines += ["| Field | Type | Meaning | Alias | Codes |", "|---|---|---|---|---|"]
    for name, field in FIELDS.items():
        codes = "; ".join(f"`{code}` {words}" for code, words in (field.values or {}).items())
        lines.append(f"| `{name}` | {field.kind.__name__} | {field.label} | {japanese(field.label)} | {codes} |")
    lines += [
        "",
        "## Codes in `flags`",
        "",
        "Separated by commas. [Mapping](mapping.md) says how they pass from holes to cells and on to later steps.",
        "",
    ]
    lines += [
        "| Code | Meaning | 意味 |",
        "|---|---|---|",
        *(f"| `{code}` | {words} | {japanese(words)} |" for code, words in FLAGS.values()),
    ]
    return "\n".join(lines) + "\n"


def _engine_page() -> str:
    from liqmap import liq_core

    members = {name: getattr(liq_core, name) for name in sorted(liq_core.__all__) if not name.startswith("_")}
    lines = [GENERATED, "# Reference for `liq_core`", "", "Every public name. [The engine](engine.md) has examples."]
    for title, is_kind in (("Functions", inspect.isfunction), ("Classes", inspect.isclass)):
        lines += ["", f"## {title}"]
        for name, member in ((name, own) for name, own in members.items() if is_kind(own)):
            lines += ["", f"### `{name}`", "", *_described(_source_with_numbers(member))]
    return "\n".join(lines).replace("\n\n\n", "\n\n") + "\n"


def _source_with_numbers(member: Any) -> ast.stmt:
    """The definition of a class or function, with each named number replaced by its value."""
    constants = vars(inspect.getmodule(member))

    class NumberInserter(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            value = constants.get(node.id)
            return ast.Constant(value) if type(value) in (int, float) else node

    return NumberInserter().visit(ast.parse(inspect.getsource(member))).body[0]


def _signature(node: ast.FunctionDef) -> str:
    arguments = re.sub(r"^(self|cls),? ?", "", ast.unparse(node.args)).replace("=", " = ")
    is_property = any("property" in ast.unparse(own) for own in node.decorator_list)
    return (
        node.name
        + ("" if is_property else f"({arguments})")
        + (f" -> {ast.unparse(node.returns)}" if node.returns else "")
    )


def _described(node: Any) -> list[str]:
    """From its source, which also has the notes under its fields."""
    about = ast.get_docstring(node) or ""
    if isinstance(node, ast.FunctionDef):
        return [f"`{_signature(node)}`", "", about]
    items = []
    for part, following in zip(node.body, [*node.body[1:], None]):
        if isinstance(part, ast.FunctionDef) and (part.name == "__init__" or not part.name.startswith("_")):
            items.append((_signature(part).replace("__init__", node.name), ast.get_docstring(part) or ""))
        elif isinstance(part, (ast.Assign, ast.AnnAssign)):
            note = getattr(following.value, "value", "") if isinstance(following, ast.Expr) else ""
            items.append((ast.unparse(part), note))
    return [about, "", *(f"- `{code}` {' '.join(note.split())}".rstrip() for code, note in items)]


def _guide_page() -> str:
    """The Japanese guide as the menu opens it, since Windows has no viewer for Markdown."""
    import markdown

    body = markdown.markdown((ROOT / "docs" / "guide.ja.md").read_text(encoding="utf-8"), extensions=["tables"])
    style = (
        "body{font-family:sans-serif;max-width:54em;margin:auto;padding:1em;line-height:1.7}img{max-width:100%}"
        "table{border-collapse:collapse}td,th{border:1px solid #aaa;padding:2px 8px}"
    )
    head = f'<meta charset="utf-8"><title>LiqMap 使い方ガイド</title><style>{style}</style>'
    return f'<!DOCTYPE html>\n{GENERATED}\n<html lang="ja">{head}\n{body}\n</html>\n'


def pages() -> dict[str, str]:
    return {
        "algorithms.md": _algorithm_page(),
        "fields.md": _field_page(),
        "engine-reference.md": _engine_page(),
        "guide.ja.html": _guide_page(),
    }


if __name__ == "__main__":
    start_qgis()
    for name, text in pages().items():
        (ROOT / "docs" / name).write_text(text, encoding="utf-8")
    leave()
