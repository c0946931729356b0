"""Copy the rows of one GeoPackage's table into another with SQL, several times faster than feature by feature."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from ....liq_core.feedback import Feedback
from ..bulk import BATCH
from ..geopackage import INDEX_TABLE_ENDINGS
from ..sql import sql_name, sql_text

Sql = Callable[[str], list[Any]]
"""Runs a statement in the target database, and returns the first value of each row."""


def copy_rows(sql: Sql, source_path: Path, source_table: str, table: str, feedback: Feedback) -> None:
    """Fill the empty `table`, which has the same fields as `source_table`, with its rows, extent and spatial index.

    The source stays attached until the target is closed, because SQLite cannot detach it inside a transaction.
    """
    source = f"source{len(sql('SELECT name FROM pragma_database_list'))}"
    sql(f"ATTACH DATABASE {sql_text(str(source_path))} AS {source}")
    of_source_table = f"WHERE table_name = {sql_text(source_table)}"
    of_table = f"WHERE table_name = {sql_text(table)}"

    # The triggers would add each row to the index, which takes longer than copying the finished index.
    of_triggers = f"FROM main.sqlite_master WHERE type = 'trigger' AND tbl_name = {sql_text(table)}"
    create_triggers = sql(f"SELECT sql {of_triggers}")
    for trigger in sql(f"SELECT name {of_triggers}"):
        sql(f"DROP TRIGGER main.{sql_name(trigger)}")
    row_count = _insert_rows(sql, source, source_table, table, feedback)
    for column in sql(f"SELECT column_name FROM main.gpkg_geometry_columns {of_table}"):  # nosec B608: quoted
        for part in INDEX_TABLE_ENDINGS:
            index_table = sql_name(f"rtree_{table}_{column}_{part}")
            source_index_table = sql_name(f"rtree_{source_table}_{column}_{part}")
            sql(f"DELETE FROM main.{index_table}")  # nosec B608: quoted
            sql(f"INSERT INTO main.{index_table} SELECT * FROM {source}.{source_index_table}")  # nosec B608: quoted
    for create_trigger in create_triggers:
        sql(create_trigger)

    edges = "min_x, min_y, max_x, max_y"
    extent = f"SELECT {edges} FROM {source}.gpkg_contents {of_source_table}"  # nosec B608: quoted
    sql(f"UPDATE main.gpkg_contents SET ({edges}) = ({extent}) {of_table}")  # nosec B608: quoted
    if sql("SELECT name FROM main.sqlite_master WHERE name = 'gpkg_ogr_contents'"):
        sql(f"UPDATE main.gpkg_ogr_contents SET feature_count = {row_count} {of_table}")  # nosec B608: quoted


def _insert_rows(sql: Sql, source: str, source_table: str, table: str, feedback: Feedback) -> int:
    """Return the number of rows."""
    names = sql(f"SELECT name FROM pragma_table_info({sql_text(source_table)}, '{source}')")  # nosec B608: quoted
    columns = ", ".join(map(sql_name, names))
    rows = f"{source}.{sql_name(source_table)}"
    (row_count,) = sql(f"SELECT count(*) FROM {rows}")  # nosec B608: quoted
    for start in range(0, row_count, BATCH):
        feedback.step(start / row_count)
        batch = f"SELECT {columns} FROM {rows} LIMIT {BATCH} OFFSET {start}"  # nosec B608: quoted
        sql(f"INSERT INTO main.{sql_name(table)} ({columns}) {batch}")
    return int(row_count)
