from collections.abc import Sequence
from operator import attrgetter

from django.db import connection
from django.db.models import Model


def insert(rows: Sequence[Model]) -> None:
    """`bulk_create` for rows of one model that hold only text and integers, and whose ids nobody needs.

    Django prepares every value of every row on its own, which takes a second for the history of a large import.
    """
    if not rows:
        return
    meta, quoted = rows[0]._meta, connection.ops.quote_name
    fields = [field for field in meta.concrete_fields if not field.primary_key]
    columns = ", ".join(quoted(str(field.column)) for field in fields)
    values = attrgetter(*(field.attname for field in fields))
    with connection.cursor() as cursor:
        statement = f"INSERT INTO {quoted(meta.db_table)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
        cursor.executemany(statement, [values(row) for row in rows])
