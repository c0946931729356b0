"""Which modules may import which. These tests read the source, so they need no QGIS."""

import ast
import re
import sys
from graphlib import TopologicalSorter

import pytest

from support.logs import ROOT

# Each row may import only from itself and from the rows before it.
ROWS = {
    "liq_core": [
        "arrays threads text errors feedback choices classes fields grading",
        "files geometry geostatistics",
        "argument_checks boreholes",
        "shaking methods",
        "evidence",
        "maps volume houses ponds",
        "_public __init__",
    ],
    "ui": ["__init__ paths translation", "styles", "layers", "documents", "study", "toolbox", "desktop"],
}


def source_files(package):
    return sorted((ROOT / package).rglob("*.py"))


def import_nodes(path):
    """Every import of a file, including those inside functions and under TYPE_CHECKING."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    return [node for node in ast.walk(tree) if isinstance(node, (ast.Import, ast.ImportFrom))]


def file_of(module):
    """The file of a module, given as a path without a suffix. None if there is no such module."""
    return next((path for path in (module.with_suffix(".py"), module / "__init__.py") if path.is_file()), None)


def imported_files(path):
    """The project's own files that a file imports."""
    files = set()
    for node in import_nodes(path):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            files |= {file_of(module / alias.name) or file_of(module) for alias in node.names}
    return files


def imported_libraries(path):
    """The dotted names that a file imports from outside the project."""
    names = set()
    for node in import_nodes(path):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif not node.level:
            names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return names


def part_of(path):
    """The package of a file, and the folder or module directly under it."""
    return path.relative_to(ROOT).with_suffix("").parts[:2]


def rows_in_order():
    rows = [(package, names) for package in ROWS for names in ROWS[package]]
    return {(package, name): number for number, (package, names) in enumerate(rows) for name in names.split()}


@pytest.mark.parametrize("package", ROWS)
def test_each_row_imports_only_from_the_rows_before_it(package):
    row_of = rows_in_order()
    for path in source_files(package):
        for imported in imported_files(path):
            assert row_of[part_of(imported)] <= row_of[part_of(path)], f"{path} imports {imported}"


@pytest.mark.parametrize("package", ROWS)
def test_no_imports_form_a_circle(package):
    graph = {path: imported_files(path) for path in source_files(package)}
    # A circle raises CycleError, which names its files.
    assert set(TopologicalSorter(graph).static_order()) >= set(graph)


@pytest.mark.parametrize("folder", ["files", "geometry", "geostatistics"])
def test_the_general_folders_know_nothing_of_liquefaction(folder):
    for path in source_files(f"liq_core/{folder}"):
        imported = {part_of(file)[1] for file in imported_files(path)}
        assert imported.isdisjoint({"choices", "classes", "fields", "grading"}), path


@pytest.mark.skipif(sys.version_info < (3, 10), reason="Python 3.9 does not list its standard library")
def test_the_engine_imports_neither_qgis_nor_qt():
    for path in source_files("liq_core"):
        allowed = {"numpy", "pandas", "scipy", "shapely", "openpyxl", *sys.stdlib_module_names}
        if path.name == "old_excel.py":
            # Only an .xls needs GDAL, and it is refused without it.
            allowed.add("osgeo")
        assert {name.partition(".")[0] for name in imported_libraries(path)} <= allowed, path


def test_only_the_desktop_folder_has_widgets():
    for path in source_files("ui"):
        if part_of(path)[1] != "desktop":
            widgets = [name for name in imported_libraries(path) if re.search(r"Widgets|qgis\.(gui|utils)", name)]
            assert widgets == [], path
