"""Ten years of work behind a real server, on both databases: python -m benchmarks.scale

It needs about 3 GB of scratch space. PostgreSQL is filled by restoring the SQLite database's backup.
"""

import os
import random
import time
from collections.abc import Callable, Sequence

from benchmarks.measure import milliseconds, percentile, report, scratch_installation
from tests import postgresql
from tests.installation import Installation
from tests.visitor import Visitor

REQUESTS = 100


def pages(chance: random.Random) -> list[tuple[str, str, Callable[[], str]]]:
    def any_model() -> str:
        return f"{chance.randrange(1, 100)}/AX-{chance.randrange(100)}"

    def any_number() -> str:
        return f"{chance.randrange(1, 100)}/RF+{chance.randrange(1, 200):04}"

    return [
        ("device list, any page", "engineer", lambda: f"/devices/?page={chance.randint(1, 200)}"),
        ("device search by model", "engineer", lambda: f"/devices/?q={any_model()}"),
        ("device search, three common words", "engineer", lambda: "/devices/?q=mesh+access+example"),
        ("report list, any page", "engineer", lambda: f"/reports/?page={chance.randint(1, 400)}"),
        ("report search by number", "engineer", lambda: f"/reports/?q={any_number()}"),
        ("report search, three common words", "engineer", lambda: "/reports/?q=mesh+access+xxx"),
        ("a viewer's search by FCC ID", "viewer", lambda: f"/reports/?q=XXX-AX{chance.randrange(100)}"),
        ("a viewer's list of current reports", "viewer", lambda: "/reports/?show=approved"),
        ("an engineer's queue", "engineer", lambda: "/"),
        ("a reviewer's queue", "reviewer", lambda: "/"),
        ("a viewer's queue", "viewer", lambda: "/"),
        ("a device's history", "engineer", lambda: f"/devices/{chance.randint(1, 10_000)}/history/"),
        ("a device's workbench", "engineer", lambda: f"/devices/{chance.randint(1, 10_000)}/"),
        ("a report's page", "reviewer", lambda: f"/reports/{chance.randint(1, 20_000)}/"),
    ]


def p95(visitor: Visitor, paths: Sequence[str]) -> float:
    return percentile([milliseconds(lambda path=path: visitor.get(path).expect(200)) for path in paths], 95)


def browse(lab: Installation, database: str) -> None:
    password = lab.python("from tests import cast; print(cast.PASSWORD)")
    server, chance = lab.serve(), random.Random(1)
    people = {role: Visitor(server).sign_in(role, password) for role in ("engineer", "reviewer", "viewer")}
    people["engineer"].get("/devices/1/draft.pdf").expect(200)
    for name, role, path in pages(chance):
        report(f"{database}, {name}, p95", p95(people[role], [path() for _ in range(REQUESTS)]), "ms", under=200)
    issued = (50 * chance.randrange(400) + chance.randint(1, 46) for _ in range(REQUESTS))
    pdfs = [f"/reports/{report_id}/revisions/1/report.pdf" for report_id in issued]
    report(f"{database}, an issued PDF, p95", p95(people["viewer"], pdfs), "ms", under=50)
    memory = server.memory_mb()
    report(f"{database}, idle afterwards, {len(memory)} processes in all", sum(memory.values()), "MB", under=400)
    server.kill()


def run_command(lab: Installation, name: str, *arguments: str) -> None:
    start, command, peak_mb = time.perf_counter(), lab.launch(*arguments), 0.0
    while command.process.poll() is None:
        peak_mb = max(peak_mb, sum(command.memory_mb().values()))
        time.sleep(0.5)
    assert command.process.returncode == 0, command.log
    report(name, time.perf_counter() - start, "s")
    report(f"{name}, most memory seen", peak_mb, "MB")


def main() -> None:
    with scratch_installation() as sqlite:
        print(sqlite.python("from benchmarks import ten_years; ten_years.fill()"), flush=True)
        browse(sqlite, "SQLite")
        backup = os.fspath(sqlite.folder / "lab.zip")
        run_command(sqlite, "backup from SQLite", "backup", backup)
        report("the backup's size", (sqlite.folder / "lab.zip").stat().st_size / 1e6, "MB")
        if not postgresql.programs():
            print("PostgreSQL: not measured, as its server is not installed")
            return
        with (
            postgresql.Cluster(durable=True) as cluster,
            scratch_installation(DATABASE_URL=cluster.new_database()) as lab,
        ):
            run_command(lab, "restore into PostgreSQL", "restore", backup)
            browse(lab, "PostgreSQL")


if __name__ == "__main__":
    main()
