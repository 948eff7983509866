"""Writing many rows that hold only text and integers.

Django prepares every value of every row on its own, which takes a second for the history of a large import.
"""

from collections.abc import Sequence

from django.db import connection
from django.db.models import Model

Values = Sequence[str | int | None]


def insert_values(model: type[Model], names: Sequence[str], rows: Sequence[Values]) -> None:
    """Each row has the values of the named fields."""
    if rows:
        table, columns = _quoted(model, names)
        _execute(f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({', '.join(['%s'] * len(columns))})", rows)


def update_values(model: type[Model], names: Sequence[str], rows: Sequence[Values]) -> None:
    """Each row has the values of the named fields, and then its id."""
    if rows:
        table, columns = _quoted(model, names)
        _execute(f"UPDATE {table} SET {', '.join(f'{column} = %s' for column in columns)} WHERE id = %s", rows)


def _quoted(model: type[Model], names: Sequence[str]) -> tuple[str, list[str]]:
    meta, quoted = model._meta, connection.ops.quote_name
    columns = {name: str(field.column) for field in meta.concrete_fields for name in (field.name, field.attname)}
    return quoted(meta.db_table), [quoted(columns[name]) for name in names]


def _execute(statement: str, rows: Sequence[Values]) -> None:
    with connection.cursor() as cursor:
        cursor.executemany(statement, rows)
