"""Compile the named files with the Python that runs this script, and write nothing."""

from __future__ import annotations

import platform
import sys
from pathlib import Path


def main(names: list[str]) -> int:
    # Git also lists files that are deleted but not yet committed.
    paths = [Path(name) for name in names if Path(name).exists()]
    failures = 0
    for path in paths:
        try:
            compile(path.read_bytes(), str(path), "exec", dont_inherit=True)
        except SyntaxError as error:
            print(f"{path}:{error.lineno}: {error.msg}")
            failures += 1
    print(f"Python {platform.python_version()} compiled {len(paths) - failures} of {len(paths)} files.")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
