"""labmpe as a lab runs it, in processes of its own on a scratch database, for tests and benchmarks."""

import contextlib
import itertools
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
LABMPE = (sys.executable, "-m", "labmpe")
_NO_WARM_UP = "from reports import documents as d; d.warm_up = d.check_pdf = lambda: None; import labmpe.__main__"
LAZY_RENDERER = (sys.executable, "-c", _NO_WARM_UP)
"""labmpe, except that a worker starts its renderer only when a document is asked for. That saves seconds."""
PATIENCE_S = 120
NOT_INHERITED = ("LABMPE_", "DJANGO_", "DATABASE_", "PYTHONDONTWRITEBYTECODE")


def wait_for(condition, what):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.05)
    return value


class Installation:
    """A data folder and its settings, such as DATABASE_URL. As a context manager it ends the servers it started."""

    def __init__(self, folder, *, program=LABMPE, cwd=CHECKOUT, **settings):
        self.folder, self.program, self.cwd = Path(folder), program, cwd
        self.data = self.folder / "data"
        self.folder.mkdir(parents=True, exist_ok=True)
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(NOT_INHERITED)}
        self.environment = inherited | {"LABMPE_DATA_DIR": str(self.data)} | settings
        self._servers, self._numbers = [], itertools.count(1)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for server in self._servers:
            server.kill()

    def run(self, *arguments, stdin="", status=0):
        """Runs `labmpe ARGUMENTS`, which must exit with `status`."""
        return self._finish([*self.program, *arguments], stdin, status)

    def python(self, code):
        """Runs code on the migrated database, and returns what it prints."""
        script = f"from labmpe.operations import database\nwith database.opened(): pass\n{code}"
        return self._finish([sys.executable, "-"], script, 0).stdout.strip()

    def _finish(self, command, stdin, status):
        done = subprocess.run(command, input=stdin, env=self.environment, cwd=self.cwd, capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def launch(self, *arguments):
        """Starts `labmpe ARGUMENTS` without waiting for it."""
        self._servers.append(Server(self, arguments, self.folder / f"server-{next(self._numbers)}.log"))
        return self._servers[-1]

    def serve(self, port=0):
        return self.launch("serve", "--port", str(port)).ready()


class Server:
    def __init__(self, installation, arguments, log_file):
        self._log_file = log_file
        with log_file.open("w") as log:
            self.process = subprocess.Popen(
                [*installation.program, *arguments],
                env=installation.environment,
                cwd=installation.cwd,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    @property
    def log(self):
        return self._log_file.read_text()

    def ready(self):
        wait_for(lambda: "Ctrl+C" in self.log or self.process.poll() is not None, "the server to start")
        assert self.process.poll() is None, self.log
        self.port = int(re.findall(r":(\d+)/", self.log.partition(" is at ")[2].splitlines()[0])[-1])
        self.url = f"http://127.0.0.1:{self.port}"
        return self

    def kill(self):
        """As a power cut would: every process at once, with no chance to tidy up."""
        if self.process.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()

    def memory_mb(self):
        """The resident memory of each of its processes, by id. Pages that they share count in each."""
        listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,rss="], text=True)
        rows = [tuple(map(int, line.split())) for line in listing.splitlines()]
        family = [self.process.pid]
        for member in family:
            family += [pid for pid, parent, _ in rows if parent == member]
        return {pid: kilobytes * 1024 / 1e6 for pid, _, kilobytes in rows if pid in family}
