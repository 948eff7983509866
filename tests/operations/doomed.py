"""labmpe, except that a worker kills itself where the file `fuse` in the data folder says.

The file holds a number n: just after the request's nth write to the lab's records. Or it holds a word:
"rendering", or "committed", which is after the commit and before the answer.
"""

import os
import pickle
import re
import signal
import sys
import threading
from hashlib import sha256
from pathlib import Path

from django.core.signals import request_started
from django.db.backends.signals import connection_created

from labmpe import cli
from reports import documents

WRITE = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "(devices_|reports_|lab_action|lab_change)')
this_request = threading.local()


def reach(point):
    fuse = Path(os.environ["LABMPE_DATA_DIR"], "fuse")
    if fuse.exists() and fuse.read_text() == str(point):
        fuse.unlink()
        os.kill(os.getpid(), signal.SIGKILL)


def count_writes(execute, sql, parameters, many, context):
    result = execute(sql, parameters, many, context)
    if WRITE.match(sql):
        this_request.writes += 1
        reach(this_request.writes)
        context["connection"].on_commit(lambda: reach("committed"))
    return result


def watch(connection, **_):
    if count_writes not in connection.execute_wrappers:
        connection.execute_wrappers.append(count_writes)


def begin(**_):
    this_request.writes = 0


def render(*arguments):
    """An approval is sent again after each of its writes, so what a killed worker rendered is kept for the next."""
    reach("rendering")
    kept = Path(os.environ["LABMPE_DATA_DIR"], f"rendered-{sha256(pickle.dumps(arguments)).hexdigest()}")
    if not kept.exists():
        kept.write_bytes(documents.render(*arguments))
    return kept.read_bytes()


if __name__ == "__main__":
    # Rendering in the worker, with this imported before the fork, spares each of its successors a new renderer.
    import weasyprint  # noqa: F401

    documents.warm_up = documents.check_pdf = lambda: None
    documents.render_in_child = render
    connection_created.connect(watch)
    request_started.connect(begin)
    sys.exit(cli.main())
