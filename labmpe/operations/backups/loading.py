from pathlib import Path
from zipfile import ZipFile

from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from labmpe.exposure import BadInput
from labmpe.messages import say
from labmpe.operations import database
from labmpe.operations.backups.archive import Manifest, TableContents, from_later_version, reading
from labmpe.operations.backups.tables import (
    LEFT_OUT,
    DatabaseTable,
    applied_migrations,
    lock,
    models_after,
    tables_after,
)


def restore(path: Path) -> Manifest:
    """Makes the tables as they were when the backup was taken, fills them, then migrates them to this version."""
    with database.schema_lock():
        with reading(path) as (archive, manifest):
            known = MigrationExecutor(connection).loader.graph.nodes
            if any(key not in known and key[0] not in LEFT_OUT for key in manifest.migrations):
                raise from_later_version(path, manifest)
            database.refuse_later_version()
            _refuse_data(tables_after(applied_migrations()))
            _make_tables(set(manifest.migrations))
            _fill(archive, manifest)
        database.migrate()
    return manifest


def _refuse_data(tables: list[DatabaseTable]) -> None:
    if any(table.has_rows() for table in tables):
        raise BadInput.at(database.description(), say("backups.database-has-data"))


def _make_tables(wanted: set[tuple[str, str]]) -> None:
    applied = applied_migrations()
    if any(key not in wanted and key[0] not in LEFT_OUT for key in applied):
        # This version has been started on the database. Its empty tables are newer than the backup's.
        with connection.schema_editor() as editor:
            for model in models_after(applied):
                if not model._meta.auto_created and not model._meta.proxy:
                    editor.delete_model(model)
            MigrationRecorder(connection).flush()
    executor = MigrationExecutor(connection)
    latest = executor.loader.graph.leaf_nodes()
    plan = [step for step in executor.migration_plan(latest) if (step[0].app_label, step[0].name) in wanted]
    executor.migrate(latest, plan)


def _fill(archive: ZipFile, manifest: Manifest) -> None:
    tables = tables_after(applied_migrations())
    with connection.constraint_checks_disabled(), transaction.atomic():
        # A server may be running on the empty database, with its first-start page open.
        lock(tables, "EXCLUSIVE")
        _refuse_data(tables)
        for table in tables:
            _fill_table(archive, table, manifest.tables[table.name])
        connection.check_constraints()
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE {', '.join(table.sql_name for table in tables)}")


def _fill_table(archive: ZipFile, table: DatabaseTable, contents: TableContents) -> None:
    try:
        with archive.open(table.member) as member:
            if contents.columns != table.columns or table.insert(member) != contents.rows:
                raise ValueError(say("backups.table-differs", table=table.name))
    except (DataError, IntegrityError) as error:
        raise BadInput.at(table.name, say("backups.row-refused", error=error)) from error
    if contents.last_id:
        table.continue_after(contents.last_id)
