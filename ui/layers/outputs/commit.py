"""Putting finished outputs in place: all of them, with their legends, or none."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path

from qgis.core import QgsRasterLayer
from qgis.PyQt import sip

from ....liq_core.errors import reporting_write_errors
from ....liq_core.feedback import Feedback
from ....liq_core.files.staging import Staging
from ....liq_core.text import tr
from ...styles.style_xml import Styler, StyleXml
from . import databases, legend_files
from .databases import Database
from .destinations import Way
from .locations import dataset_file_names, existing_files
from .reservation import Output


def commit(outputs: Sequence[Output], staging: Staging, past_return: Callable[[], None], feedback: Feedback) -> None:
    """`past_return` is called once the run can no longer be cancelled, and before anything is replaced."""
    files = dict[Path, Output]()
    with ExitStack() as opened:
        transactions = dict[Path, Database]()
        for output in outputs:
            with output.writing():
                if output.final in files:  # a second table of a database that this run makes
                    with Database(files[output.final].staged, update=True) as database:
                        database.begin()
                        _copy_table(output, database, staging.token, feedback)
                        database.commit()
                elif output.destination.way is Way.FILE or not output.final.exists():
                    _dress_file(output, list(files.values()), staging.token, feedback)
                    files[output.final] = output
                else:
                    if output.final not in transactions:
                        databases.require_room(output.final, [other.staged for other in outputs])
                        transactions[output.final] = opened.enter_context(Database(output.final, update=True))
                        transactions[output.final].begin()
                    _copy_table(output, transactions[output.final], staging.token, feedback)
        feedback.step(1)
        past_return()
        parts = [part for output in files.values() for part in sorted(output.staged.parent.iterdir())]
        outdated = [part for final in files for part in existing_files(final.parent, dataset_file_names(final))]
        # Databases last: files can be put back if a commit fails, and a commit cannot be.
        with staging.swap_in(parts, outdated, next(iter(transactions), None)):
            for path, database in transactions.items():
                with reporting_write_errors(path):
                    database.commit()


def _copy_table(output: Output, target: Database, token: str, feedback: Feedback) -> None:
    table = output.destination.table or ""
    with Database(output.staged) as source:
        target.copy_table(source, table, feedback.part(0, 0))
    if output.dress is not None:
        target.store_style(table, _documents(output, output.dress), token)


def _dress_file(output: Output, earlier: Sequence[Output], token: str, feedback: Feedback) -> None:
    if output.dress is None:
        return
    if output.final.suffix.lower() in databases.DATABASE_SUFFIXES:
        with Database(output.staged, update=True) as database:
            database.begin()
            database.store_style(None, _documents(output, output.dress), token)
            database.commit()
        return
    taken = [other.final.with_suffix("") for other in earlier if other.staged.with_suffix(".qml").exists()]
    if output.final.with_suffix("") not in taken and legend_files.are_its_own(output.final):
        legend_files.write_legend_files(output.staged, _documents(output, output.dress))
    else:
        feedback.warn(
            tr(
                "The legend of {path} is not saved, because another layer there has the same name. Choose another "
                "name to keep it.",
                path=output.final,
            )
        )


def _documents(output: Output, dress: Styler) -> StyleXml:
    if output.features is not None:
        stand_in = output.features.stand_in(output.final.suffix.lower())
    else:
        stand_in = QgsRasterLayer(str(output.staged), "", "gdal", QgsRasterLayer.LayerOptions(False))
    try:
        return StyleXml.of(stand_in, dress)
    finally:
        sip.delete(stand_in)
