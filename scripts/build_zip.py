"""Build the plugin's zip: `python3 scripts/build_zip.py [FOLDER]`. The same source always gives the same bytes."""

from __future__ import annotations

import configparser
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHIPPED_PATTERNS = (
    "metadata.txt",
    "__init__.py",
    "plugin.py",
    "LICENSE",
    "README.md",
    "liq_core/**/*",
    "ui/**/*",
    "resources/**/*",
    "i18n/*.qm",
    "docs/**/*",
)
TEMPORARY_SUFFIXES = (".pyc", ".gpkg-wal", ".gpkg-shm", ".aux.xml")


def build(folder: Path) -> Path:
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / f"liqmap-{metadata['general']['version']}.zip"
    with zipfile.ZipFile(target, "w") as archive:
        for path in sorted(path for pattern in SHIPPED_PATTERNS for path in ROOT.glob(pattern)):
            name = path.relative_to(ROOT).as_posix()
            if path.is_file() and not name.endswith(TEMPORARY_SUFFIXES) and "/." not in name:
                entry = zipfile.ZipInfo(f"liqmap/{name}", (2026, 1, 1, 0, 0, 0))
                entry.external_attr = 0o100644 << 16
                archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return target


if __name__ == "__main__":
    print(build(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "dist"))
