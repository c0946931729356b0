"""A file that is written aside and then moved into place, so that a failure leaves what was there."""

from __future__ import annotations

import os
import shutil
from pathlib import Path

from .destinations import cannot_write

_JOURNALS_AND_STATISTICS = ("-wal", "-shm", ".aux.xml")


class StagedFile:
    def __init__(self, final: Path) -> None:
        self.final = final
        # Not mkdtemp: on Windows its private permissions would follow the files out,
        # and it retries for minutes in a read-only folder.
        self._folder = final.parent / f".liqmap-{os.urandom(6).hex()}"
        self.path = self._folder / final.name
        try:
            final.parent.mkdir(parents=True, exist_ok=True)
            if final.exists():
                final.open("r+b").close()
            self._folder.mkdir()
        except OSError as error:
            raise cannot_write(final, error) from error

    def move_into_place(self) -> None:
        try:
            # The main file first: if another program holds it, nothing has been touched.
            os.replace(self.path, self.final)
            for stale in self._sidecars_of_the_old_file():
                stale.unlink(missing_ok=True)
            for part in self._folder.iterdir():
                os.replace(part, self.final.with_name(part.name))
        except OSError as error:
            raise cannot_write(self.final, error) from error

    def discard(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def _sidecars_of_the_old_file(self) -> list[Path]:
        index = [self.final.with_suffix(".qix")] if self.final.suffix.lower() == ".shp" else []
        return index + [self.final.with_name(self.final.name + ending) for ending in _JOURNALS_AND_STATISTICS]
