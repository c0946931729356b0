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
        key=lambda algorithm: (algorithm.group(), algorithm.name()),
    )


def _parameter_properties(definition: Any) -> dict[str, Any]:
    properties = {"type": definition.type(), "optional": bool(definition.flags() & definition.Flag.FlagOptional)}
    if definition.type() in ("number", "enum", "boolean", "field") and definition.defaultValue() is not None:
        properties["default"] = definition.defaultValue()
    if definition.type() == "enum":
        properties["options"] = definition.options()
    return properties


def _ordered_names(member: Any) -> list[Any]:
    """The names whose order is public: an enum's members, a dataclass's fields or a function's arguments."""
    if inspect.isclass(member) and issubclass(member, Enum):
        return [choice.name for choice in member]
    if dataclasses.is_dataclass(member):
        return [field.name for field in dataclasses.fields(member)]
    return list(inspect.signature(member).parameters) if inspect.isfunction(member) else []


def public_surface() -> dict[str, Any]:
    """Every public name, in the form that tests/stored keeps for each release."""
    from liqmap import liq_core
    from liqmap.liq_core.classes import FLAGS
    from liqmap.liq_core.fields import FIELDS

    return {
        "algorithms": {
            algorithm.name(): {
                definition.name(): _parameter_properties(definition) for definition in algorithm.parameterDefinitions()
            }
            for algorithm in _algorithms()
        },
        "fields": {
            name: {"type": field.kind.__name__, "codes": dict.fromkeys(map(str, field.values or ()), True)}
            for name, field in FIELDS.items()
        },
        "flags": [code for code, _ in FLAGS.values()],
        "liq_core": {name: _ordered_names(getattr(liq_core, name)) for name in liq_core.__all__},
    }


def _algorithm_page() -> str:
    from liqmap.ui.translation import japanese

    lines = [
        GENERATED,
        "# Algorithms",
        "",
        "Ids start with `liqmap:`. In scripts, give a choice by its number. Parameters marked + are under Advanced.",
    ]
    for group in dict.fromkeys(algorithm.group() for algorithm in _algorithms()):
        lines += ["", f"## {group}"]
        for algorithm in (algorithm for algorithm in _algorithms() if algorithm.group() == group):
            lines += [
                "",
                f"### `{algorithm.name()}`: {algorithm.displayName()}",
                "",
                japanese(algorithm.displayName()),
                "",
            ]
            lines += [
                re.sub("</?b>", "**", algorithm.shortHelpString()).replace("\n", "\n\n"),
                "",
                "| Parameter | Meaning | Default |",
                "|---|---|---|",
            ]
            lines += map(_parameter_row, algorithm.parameterDefinitions())
    return "\n".join(lines) + "\n"


def _parameter_row(definition: Any) -> str:
    properties = _parameter_properties(definition)
    name = f"`{definition.name()}`"
    if definition.flags() & definition.Flag.FlagAdvanced:
        name += " +"
    meaning = definition.description()
    if definition.isDestination():
        meaning = f"Output: {meaning}"
    if properties.get("options"):
        meaning += ": " + "; ".join(f"{number} {option}" for number, option in enumerate(properties["options"]))
    default = properties.get("default", "optional" if properties["optional"] else "required")
    return f"| {name} | {meaning} | {str(default).removesuffix('.0')} |"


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
        codes = "; ".join(f"`{code}` {meaning}" for code, meaning in (field.values or {}).items())
        lines.append(f"| `{name}` | {field.kind.__name__} | {field.label} | {japanese(field.label)} | {codes} |")
    lines += [
        "",
        "## Codes in `flags`",
        "",
        "Separated by commas. [Mapping](mapping.md) says how they pass from boreholes to cells and on to later steps.",
        "",
    ]
    lines += [
        "| Code | Meaning | 意味 |",
        "|---|---|---|",
        *(f"| `{code}` | {meaning} | {japanese(meaning)} |" for code, meaning in FLAGS.values()),
    ]
    return "\n".join(lines) + "\n"


def _engine_page() -> str:
    from liqmap import liq_core

    members = {name: getattr(liq_core, name) for name in sorted(liq_core.__all__) if not name.startswith("_")}
    lines = [GENERATED, "# Reference for `liq_core`", "", "Every public name. [The engine](engine.md) has examples."]
    for title, is_kind in (("Functions", inspect.isfunction), ("Classes", inspect.isclass)):
        lines += ["", f"## {title}"]
        for name, member in members.items():
            if is_kind(member):
                lines += ["", f"### `{name}`", "", *_describe(_source_with_numbers(member))]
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
    is_property = any("property" in ast.unparse(decorator) for decorator in node.decorator_list)
    signature = node.name if is_property else f"{node.name}({arguments})"
    if node.returns is not None:
        signature += f" -> {ast.unparse(node.returns)}"
    return signature


def _describe(node: Any) -> list[str]:
    """The lines for a function or a class. They come from its source, which also has the notes under its fields."""
    docstring = ast.get_docstring(node) or ""
    if isinstance(node, ast.FunctionDef):
        return [f"`{_signature(node)}`", "", docstring]
    members = []
    for statement, following in zip(node.body, [*node.body[1:], None]):
        if isinstance(statement, ast.FunctionDef) and (
            statement.name == "__init__" or not statement.name.startswith("_")
        ):
            members.append((_signature(statement).replace("__init__", node.name), ast.get_docstring(statement) or ""))
        elif isinstance(statement, (ast.Assign, ast.AnnAssign)):
            note = getattr(following.value, "value", "") if isinstance(following, ast.Expr) else ""
            members.append((ast.unparse(statement), note))
    return [docstring, "", *(f"- `{code}` {' '.join(note.split())}".rstrip() for code, note in members)]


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
