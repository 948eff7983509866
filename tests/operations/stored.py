"""What an installation's database holds, read by the database's own driver and none of labmpe's code."""

import json
import sqlite3
from collections import defaultdict
from contextlib import closing

import psycopg
from django.apps import apps
from django.db import models

from tests.operations.staff import FIRST_READING

PASSING = {"lab_firststartkey", "lab_passwordtry", "lab_waitingmail", "reports_cachedfile"}


def _connected(lab):
    url = lab.environment.get("DATABASE_URL")
    return closing(psycopg.connect(url) if url else sqlite3.connect(lab.data / "labmpe.sqlite3", timeout=60))


def query(lab, sql):
    with _connected(lab) as connection:
        return connection.execute(sql).fetchall()


def everything(lab):
    """Every row of the lab's own tables."""
    tables = (model._meta for app in ("lab", "devices", "reports") for model in apps.get_app_config(app).get_models())
    with _connected(lab) as connection:
        return {meta.db_table: _rows(connection, meta) for meta in tables if meta.db_table not in PASSING}


def _rows(connection, meta):
    columns = ", ".join(f'"{field.column}"' for field in meta.concrete_fields)
    # SQLite gives JSON as text, and PostgreSQL keeps no order among an object's keys.
    is_sqlite = isinstance(connection, sqlite3.Connection)
    as_text = [is_sqlite and isinstance(field, models.JSONField) for field in meta.concrete_fields]
    rows = connection.execute(f"SELECT {columns} FROM {meta.db_table} ORDER BY {meta.pk.column}").fetchall()
    return [[json.loads(value) if text else value for value, text in zip(row, as_text, strict=True)] for row in rows]


def typed_readings(lab):
    """For each (device, row) that was changed, the readings typed into it, in order.

    Fails unless the tables agree: each change starts from the one before, the last is what the cell holds,
    and each version of a device has one entry in history.
    """
    typed = defaultdict(list)
    for device, row, old, new in query(
        lab,
        "SELECT subject_id, uid, old, new FROM lab_action LEFT JOIN lab_change ON action_id = lab_action.id "
        "WHERE subject = 'device' AND version > 1 ORDER BY version",
    ):
        assert old == [FIRST_READING, *typed[device, row]][-1]
        typed[device, row].append(new)
    cells = query(
        lab, "SELECT device_id, uid, dbm FROM devices_measurement m LEFT JOIN devices_chainpower ON owner_id = m.id"
    )
    assert [dbm for *_, dbm in cells] == [typed.get((device, row), [FIRST_READING])[-1] for device, row, _ in cells]
    devices = query(lab, "SELECT id, version FROM devices_device")
    recorded = query(lab, "SELECT subject_id, version FROM lab_action WHERE subject = 'device'")
    assert sorted(recorded) == sorted((device, n + 1) for device, version in devices for n in range(version))
    return {(device, int(row)): readings for (device, row), readings in typed.items()}
