import socket
import stat
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.http.request import validate_host

from labmpe.operations import environment


def test_those_who_start_together_agree_on_one_private_secret_key(tmp_path):
    together = Barrier(12)

    def start(_):
        together.wait()
        return environment.secret_key(tmp_path)

    with ThreadPoolExecutor(12) as pool:
        keys = set(pool.map(start, range(12)))
    assert keys == {(tmp_path / "secret-key").read_text()}
    assert [(file.name, stat.S_IMODE(file.stat().st_mode)) for file in tmp_path.iterdir()] == [("secret-key", 0o600)]


def test_each_installation_has_a_key_of_its_own(tmp_path_factory):
    assert len({environment.secret_key(tmp_path_factory.mktemp("data")) for _ in range(2)}) == 2


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("LABMPE_SECRET_KEY", "changeme", environment.secret_key),
        ("DATABASE_URL", "mysql://me:hunter2@localhost/lab", environment.database),
        ("DATABASE_URL", "postgresql://me:hunter2/x@localhost/lab", environment.database),
        ("DATABASE_URL", "lab", environment.database),
        ("DATABASE_URL", "sqlite://", environment.database),
        ("LABMPE_URL", "labmpe.example.com", lambda _: environment.site_url()),
        ("LABMPE_URL", "https://example.com/labmpe", lambda _: environment.site_url()),
        ("LABMPE_URL", "https://example.com:port", lambda _: environment.site_url()),
        ("LABMPE_TIME_ZONE", "Berlin", lambda _: environment.time_zone()),
        ("LABMPE_TIME_ZONE", "Europe", lambda _: environment.time_zone()),
        ("LABMPE_SMTP_SECURITY", "yes", lambda _: environment.smtp_security()),
        ("LABMPE_WORKERS", "0", lambda _: environment.whole_number("LABMPE_WORKERS", 1, low=1, high=64)),
        ("LABMPE_WORKERS", "two", lambda _: environment.whole_number("LABMPE_WORKERS", 1, low=1, high=64)),
    ],
)
def test_a_setting_that_cannot_be_used_is_refused_by_name(monkeypatch, tmp_path, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read(tmp_path)
    assert "hunter2" not in str(refusal.value)


def test_a_database_url_keeps_its_own_options(monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", "postgres://me:p%40ss@localhost:6543/lab?sslmode=require&connect_timeout=9")
    database = environment.database(tmp_path)
    assert (database["PASSWORD"], database["PORT"], database["NAME"]) == ("p@ss", 6543, "lab")
    assert (database["OPTIONS"]["sslmode"], database["OPTIONS"]["connect_timeout"]) == ("require", 9)


def test_a_sqlite_url_gets_the_same_safeguards_as_the_default(monkeypatch, tmp_path):
    default = environment.database(tmp_path)
    monkeypatch.setenv("DATABASE_URL", f"sqlite:///{tmp_path}/labmpe.sqlite3")
    assert environment.database(tmp_path / "elsewhere") == default


def test_the_server_answers_to_its_addresses_and_its_own_names_only(monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "Bench-7.lab.example")
    monkeypatch.setenv("LABMPE_ALLOWED_HOSTS", "mpe, rf.lab.example fd00::7")
    allowed = environment.allowed_hosts("https://labmpe.example.com:8443")
    own = ["localhost", "127.0.0.1", "[::1]", "192.0.2.255", "bench-7", "bench-7.local", "bench-7.lab.example"]
    named = ["labmpe.example.com", "mpe", "rf.lab.example", "[fd00::7]"]
    foreign = ["example.com", "127.0.0.1.example.com", "bench-7.example.com", "x.labmpe.example.com"]
    assert [host for host in own + named + foreign if validate_host(host, allowed)] == own + named


def test_the_address_of_static_files_changes_with_any_of_them(tmp_path):
    (tmp_path / "js").mkdir()
    (tmp_path / "js/grid.js").write_text("export const step = 1;")
    first = environment.fingerprint(tmp_path)
    (tmp_path / "js/grid.js").touch()
    assert environment.fingerprint(tmp_path) == first
    (tmp_path / "js/grid.js").write_text("export const step = 2;")
    assert environment.fingerprint(tmp_path) != first
