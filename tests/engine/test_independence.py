import ast
import sys

import pytest

from support.logs import ROOT

# A row imports only from itself and the rows before it.
ROWS = [
    "arrays threads text errors feedback choices classes fields grading",
    "files geometry geostatistics",
    "contracts boreholes",
    "shaking methods",
    "evidence",
    "maps volume houses ponds",
    "_public __init__",
]
KNOW_NO_LIQUEFACTION = ("files", "geometry", "geostatistics")


def test_each_layer_of_the_engine_uses_only_those_beneath_it():
    row_of = {name: number for number, names in enumerate(ROWS) for name in names.split()}
    for path in (ROOT / "liq_core").rglob("*.py"):
        parts = path.relative_to(ROOT / "liq_core").with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                for used in [node.module.partition(".")[0]] if node.module else [name.name for name in node.names]:
                    assert row_of[used] <= row_of[parts[0]], (path, used)
                    assert not (
                        parts[0] in KNOW_NO_LIQUEFACTION and used in ("choices", "classes", "fields", "grading")
                    ), (path, used)


@pytest.mark.skipif(sys.version_info < (3, 10), reason="Python 3.9 does not list its standard library")
def test_the_engine_imports_neither_qgis_nor_the_plugin():
    for path in (ROOT / "liq_core").rglob("*.py"):
        # Only an .xls needs GDAL, and is refused without it.
        allowed = {"numpy", "pandas", "scipy", "shapely", "openpyxl", *["osgeo"] * (path.name == "old_excel.py")}
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 9))):
            if isinstance(node, ast.ImportFrom):
                assert node.level < len(path.relative_to(ROOT).parts), path
            modules = (
                [alias.name for alias in node.names]
                if isinstance(node, ast.Import)
                else [node.module]
                if isinstance(node, ast.ImportFrom) and not node.level
                else []
            )
            assert {name.partition(".")[0] for name in modules} <= allowed | sys.stdlib_module_names, path
