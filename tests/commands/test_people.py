"""`adduser` and `token`."""

import io
import re

import pytest

from labmpe import cli
from labmpe.commands import adduser
from labmpe.lab import history, tokens
from labmpe.lab.models import Role, User
from tests import cast
from tests.installation import Installation


@pytest.fixture
def labmpe(db, monkeypatch, capsys):
    def run(*arguments, stdin=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return cli.main(arguments), *capsys.readouterr()

    return run


@pytest.mark.processes
def test_on_an_empty_folder_adduser_migrates_and_token_prints_the_token_alone(tmp_path):
    lab = Installation(tmp_path)
    lab.run("adduser", "first", "--role", "engineer", "--password-stdin", stdin=cast.PASSWORD)
    done = lab.run("token", "first")
    assert re.fullmatch(r"labmpe_[0-9a-f]{64}\n", done.stdout) and done.stderr == ""


@pytest.mark.parametrize("line", ["{}", "{}\n", "{}\r\n", "\ufeff{}\r\n", "{}\nmore\n"])
def test_the_password_is_the_first_line_with_its_spaces(labmpe, line):
    password = " grüne Welle 868 "
    labmpe("adduser", "new", "--role", "viewer", "--password-stdin", stdin=line.format(password).encode())
    assert User.objects.get().check_password(password)


def test_roles_repeat_and_history_names_the_command_line(labmpe):
    options = ["--role", "admin", "--role", "engineer", "--full-name", "Test New", "--title", "RF Engineer"]
    assert labmpe("adduser", "new", *options, "--password-stdin", stdin=cast.PASSWORD.encode())[0] == 0
    person = User.objects.get()
    assert (person.roles, str(person), person.title) == ([Role.ENGINEER, Role.ADMIN], "Test New", "RF Engineer")
    assert history.actions_on(person).get().actor_name == "Command line"


def test_the_command_offers_every_role():
    assert set(adduser.ROLES) == set(Role)


@pytest.mark.parametrize(
    ("arguments", "stdin", "reason"),
    [
        (["Engineer", "--password-stdin"], b"a good password", "username: “engineer” is taken"),
        (["two words", "--password-stdin"], b"a good password", "username: Use letters"),
        (["", "--password-stdin"], b"a good password", "username: "),
        (["new", "--password-stdin", "--email", "nowhere"], b"a good password", "email: "),
        (["new", "--password-stdin"], b"x7!k", "too short"),
        (["new", "--password-stdin"], b"", "is empty"),
        (["new", "--password-stdin"], b"a good password \xe9", "not UTF-8"),
        (["new"], b"a good password", "with --password-stdin"),
    ],
)
def test_adduser_refuses_with_the_reason_and_changes_nobody(labmpe, engineer, arguments, stdin, reason):
    status, out, err = labmpe("adduser", *arguments, "--role", "admin", stdin=stdin)
    assert (status, out) == (2, "") and reason in err
    assert User.objects.get().roles == [Role.ENGINEER]


def test_each_token_is_new_and_belongs_to_the_person(labmpe, engineer):
    first, second = (labmpe("token", "engineer")[1].strip() for _ in range(2))
    assert first != second and tokens.owner_of(first) == tokens.owner_of(second) == engineer


@pytest.mark.parametrize(("name", "reason"), [("nobody", "Nobody has the user name"), ("engineer", "is deactivated")])
def test_token_is_refused_for_nobody_and_the_deactivated(labmpe, engineer, name, reason):
    User.objects.update(is_active=False)
    status, out, err = labmpe("token", name)
    assert (status, out) == (2, "") and reason in err
