import sqlite3
from contextlib import closing, suppress

import pytest
from django.db import IntegrityError, OperationalError, connection, transaction

from labmpe.lab.models import Token, User
from tests.racing import at_once

pytestmark = [
    pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL queues writers itself"),
    pytest.mark.django_db(transaction=True),
]


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setitem(connection.settings_dict["OPTIONS"], "timeout", 0.2)
    connection.close()
    yield
    connection.close()


def another_thread_writes():
    (outcome,) = at_once(lambda: User.objects.create(username="next"))
    return outcome


def commits():
    with transaction.atomic():
        User.objects.create(username="first")


def fails_in_a_statement():
    User.objects.create(username="first")
    User.objects.create(username="first")


def fails_at_commit():
    with transaction.atomic():
        Token.objects.create(owner_id=987654)


def loses_its_connection():
    with transaction.atomic():
        connection.close()


def cannot_begin():
    with closing(sqlite3.connect(connection.settings_dict["NAME"])) as other_process:
        other_process.execute("BEGIN IMMEDIATE")
        with pytest.raises(OperationalError, match="locked"):
            commits()


@pytest.mark.parametrize(
    "writer",
    [
        commits,
        fails_in_a_statement,
        lambda: transaction.atomic(fails_in_a_statement)(),
        fails_at_commit,
        loses_its_connection,
        cannot_begin,
    ],
)
def test_however_a_write_ends_the_next_writer_gets_its_turn(writer):
    with suppress(IntegrityError):
        writer()
    assert another_thread_writes() == User.objects.get(username="next")


def test_a_transaction_holds_up_writers_for_a_limited_time_and_readers_not_at_all():
    with transaction.atomic():
        User.objects.create(username="first")
        assert at_once(User.objects.count) == [0]
        assert isinstance(another_thread_writes(), OperationalError)
