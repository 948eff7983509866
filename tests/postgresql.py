"""A throwaway PostgreSQL cluster. `python -m tests.postgresql COMMAND...` runs a command with TEST_DATABASE_URL set."""

import itertools
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg


def programs():
    """The folder of PostgreSQL's server programs, or None. Debian keeps them off PATH."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    initdb = debian[-1] if debian else shutil.which("initdb")
    return initdb and Path(initdb).resolve().parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Cluster:
    """`durable=False` leaves out fsync, which only a crash of the whole machine would miss."""

    def __init__(self, *, durable=False):
        self._settings = f"-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync={durable}"
        self._password = secrets.token_hex(16)
        self._numbers = itertools.count(1)
        self.port = free_port()

    def __enter__(self):
        self._folder = Path(tempfile.mkdtemp(prefix="labmpe-postgresql-"))
        (self._folder / "password").write_text(self._password)
        # PostgreSQL will not run as root.
        self._user = "nobody" if os.geteuid() == 0 else None
        if self._user:
            for path in (self._folder, self._folder / "password"):
                shutil.chown(path, self._user)
        locale = "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"
        sign_in = ["--username=labmpe", "--pwfile=password", "--auth=scram-sha-256"]
        self._run("initdb", "--no-sync", "--encoding=UTF8", f"--locale={locale}", *sign_in)
        self._start()
        return self

    def __exit__(self, *exception):
        if (self._folder / "data/postmaster.pid").exists():
            self._run("pg_ctl", "stop", "--mode=immediate")
        shutil.rmtree(self._folder)

    def _start(self):
        self._run("pg_ctl", "start", "--log=log", f"--options=-p {self.port} {self._settings}")

    @contextmanager
    def stopped(self, mode):
        """The mode "fast" is a clean shutdown; "immediate" is a crash, which the next start recovers from."""
        self._run("pg_ctl", "stop", f"--mode={mode}")
        try:
            yield
        finally:
            self._start()

    def new_database(self, copy_of="/template1"):
        """The URL of an empty database, or of a copy of the one at another URL."""
        name, server = f"lab{next(self._numbers)}", f"postgresql://labmpe:{self._password}@127.0.0.1:{self.port}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {copy_of.rpartition('/')[2]}")
        return f"{server}/{name}"

    def _run(self, program, *arguments):
        command = [programs() / program, "--pgdata=data", *arguments]
        done = subprocess.run(command, cwd=self._folder, user=self._user, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr


if __name__ == "__main__":
    with Cluster() as cluster:
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | {"TEST_DATABASE_URL": cluster.new_database()}))
