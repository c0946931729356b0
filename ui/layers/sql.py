"""Quoting for SQL, so that users' text stays text."""

from __future__ import annotations


def sql_text(text: str) -> str:
    """The text as an SQL string literal."""
    return "'" + text.replace("'", "''") + "'"


def sql_name(name: str) -> str:
    """The name of a table or a column, quoted for SQL."""
    return '"' + name.replace('"', '""') + '"'
