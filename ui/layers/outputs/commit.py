"""Commit the staged outputs of a run with their styles: either all of them, or none."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path

from qgis.core import QgsRasterLayer
from qgis.PyQt import sip

from ....liq_core.errors import reporting_write_errors
from ....liq_core.feedback import Feedback
from ....liq_core.files.staging import Staging
from ....liq_core.text import tr
from ...styles.style_xml import Styler, StyleXml
from .databases import Database, is_database_path, require_disk_space
from .destinations import DestinationKind
from .locations import dataset_file_names, existing_files
from .reservation import Output
from .style_files import may_write_style_files, write_style_files


def commit_outputs(
    outputs: Sequence[Output],
    staging: Staging,
    before_replacing: Callable[[], None],
    before_commit: Callable[[Database], None] | None,
    feedback: Feedback,
) -> None:
    """Move staged files to their destinations, and copy staged tables into the databases that already exist.

    `before_replacing` is called when the run can no longer be cancelled, and before anything is replaced.
    `before_commit` is called with each database, and what it writes there is committed with the tables.
    """
    # The keys of both are final paths.
    file_outputs: dict[Path, Output] = {}
    transactions: dict[Path, Database] = {}
    with ExitStack() as open_databases:
        for output in outputs:
            path = output.final_path
            with output.reporting_errors():
                if path in file_outputs:
                    # This is a second table of a database that this run creates.
                    _add_table_to_staged_database(output, file_outputs[path].staged_path, staging.token, feedback)
                elif output.destination.kind is DestinationKind.FILE or not path.exists():
                    _stage_style(output, file_outputs.values(), staging.token, feedback)
                    file_outputs[path] = output
                else:
                    if path not in transactions:
                        require_disk_space(path, [other.staged_path for other in outputs])
                        transactions[path] = open_databases.enter_context(Database(path, update=True))
                        transactions[path].begin()
                    _copy_table(output, transactions[path], staging.token, feedback)
        if before_commit is not None:
            _add_to_databases(before_commit, file_outputs, transactions)
        feedback.step(1)  # This is the last chance to cancel.
        before_replacing()
        _replace_files_and_commit(file_outputs, transactions, staging)


def _add_to_databases(
    write: Callable[[Database], None], file_outputs: dict[Path, Output], transactions: dict[Path, Database]
) -> None:
    for path, database in transactions.items():
        with reporting_write_errors(path):
            write(database)
    for path, output in file_outputs.items():
        if is_database_path(path):
            with output.reporting_errors(), Database(output.staged_path, update=True) as database:
                database.begin()
                write(database)
                database.commit()


def _replace_files_and_commit(
    file_outputs: dict[Path, Output], transactions: dict[Path, Database], staging: Staging
) -> None:
    staged_files: list[Path] = []
    old_files: list[Path] = []
    for path, output in file_outputs.items():
        staged_files += sorted(output.staged_path.parent.iterdir())
        old_files += existing_files(path.parent, dataset_file_names(path))
    first_database = next(iter(transactions), None)
    # The databases come last. Old files can be restored if a transaction fails, but a transaction cannot be undone.
    with staging.swap_in(staged_files, old_files, first_database):
        for path, database in transactions.items():
            with reporting_write_errors(path):
                database.commit()


def _add_table_to_staged_database(output: Output, database_path: Path, token: str, feedback: Feedback) -> None:
    with Database(database_path, update=True) as database:
        database.begin()
        _copy_table(output, database, token, feedback)
        database.commit()


def _copy_table(output: Output, target: Database, token: str, feedback: Feedback) -> None:
    """Copy a staged table into `target`, and store its style there."""
    table = output.destination.table or ""
    with Database(output.staged_path) as source:
        target.copy_table(source, table, feedback.part(0, 0))
    if output.styler is not None:
        target.store_style(table, _style_xml(output, output.styler), token)


def _stage_style(output: Output, earlier_outputs: Iterable[Output], token: str, feedback: Feedback) -> None:
    """Store the style and record inside a staged database, or beside any other staged file."""
    if output.styler is None:
        return
    if is_database_path(output.final_path):
        with Database(output.staged_path, update=True) as database:
            database.begin()
            database.store_style(None, _style_xml(output, output.styler), token)
            database.commit()
        return
    stems_with_style = [
        other.final_path.with_suffix("") for other in earlier_outputs if other.staged_path.with_suffix(".qml").exists()
    ]
    if output.final_path.with_suffix("") not in stems_with_style and may_write_style_files(output.final_path):
        write_style_files(output.staged_path, _style_xml(output, output.styler))
    else:
        feedback.warn(
            tr(
                "The legend of {path} is not saved, because another layer there has the same name. Choose another "
                "name to keep it.",
                path=output.final_path,
            )
        )


def _style_xml(output: Output, styler: Styler) -> StyleXml:
    """Style a temporary layer and export the result. The layer is deleted at once, so that no file stays open."""
    if output.features is not None:
        layer = output.features.layer_for_styling(output.final_path.suffix.lower())
    else:
        without_default_style = QgsRasterLayer.LayerOptions(False)
        layer = QgsRasterLayer(str(output.staged_path), "", "gdal", without_default_style)
    try:
        return StyleXml.of(layer, styler)
    finally:
        sip.delete(layer)
