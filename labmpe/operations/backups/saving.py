from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedWriter
from pathlib import Path
from zipfile import ZipFile

from django.db import connection, transaction
from django.utils import timezone

from labmpe import __version__
from labmpe.exposure import BadInput
from labmpe.messages import say
from labmpe.operations import database
from labmpe.operations.backups.archive import FORMAT, MANIFEST, Manifest, TableContents, writing
from labmpe.operations.backups.tables import DatabaseTable, applied_migrations, lock, tables_after


def back_up(path: Path) -> Manifest:
    """The database as it is at one instant. Nobody's save waits for it."""
    database.refuse_later_version()
    with _one_instant():
        made_at, migrations = timezone.now(), applied_migrations()
        if not (tables := tables_after(migrations)):
            raise BadInput.at(database.description(), say("backups.database-is-empty"))
        # Holds up only an upgrade: a table that one rewrote would look empty from this instant.
        lock(tables, "ACCESS SHARE")
        with writing(path) as archive:
            contents = {table.name: _write(archive, table) for table in tables}
            manifest = Manifest(
                format=FORMAT, software_version=__version__, made_at=made_at, migrations=migrations, tables=contents
            )
            archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


@contextmanager
def _one_instant() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    # atomic() would begin an immediate transaction, which takes the write lock.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.rollback()


def _write(archive: ZipFile, table: DatabaseTable) -> TableContents:
    rows = 0
    with archive.open(table.member, "w", force_zip64=True) as member, BufferedWriter(member, 1 << 20) as buffered:
        for line in table.lines():
            buffered.write(line)
            rows += 1
    return TableContents(columns=table.columns, rows=rows, last_id=table.last_id())
