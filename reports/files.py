"""A report's files. An issued PDF is read back; any other is rendered once and cached where every web node finds it."""

import threading
from hashlib import sha256

from django.db import DatabaseError

from labmpe import __version__
from labmpe.exposure.regimes import all_regimes
from reports import documents, editions
from reports.documents import Format
from reports.models import CachedFile, Issue, Revision, State

MOST_FILES = 200
MOST_BYTES = 64 * 1024 * 1024

# A second click waits for the first one's file. Unrelated files seldom share a lock.
_LOCKS = [threading.Lock() for _ in range(64)]


def of_revision(revision: Revision, extension: Format) -> bytes:
    if not (revision.is_issued and extension == "pdf"):
        return rendered(editions.of_revision(revision), extension)
    pdf = bytes(Issue.objects.values_list("pdf", flat=True).get(revision=revision))
    if sha256(pdf).hexdigest() != revision.sha256:
        raise DatabaseError(f"The stored PDF of {revision} no longer has its SHA-256. Restore it from a backup.")
    return pdf


def name_of(revision: Revision) -> str:
    standing = "" if revision.state == State.APPROVED else revision.state.upper() if revision.is_issued else "DRAFT"
    return f"{revision.report.number} rev{revision.number:02} {standing}"


def rendered(edition: editions.Edition, extension: Format) -> bytes:
    """Raises RenderError. Call it outside a transaction."""
    software = (__version__, [regime.fingerprint for regime in all_regimes().values()])
    key = sha256(f"{software} {extension} {edition.digest}".encode()).hexdigest()
    with _LOCKS[int(key, 16) % len(_LOCKS)]:
        if cached := CachedFile.objects.filter(key=key).values_list("content", flat=True).first():
            return bytes(cached)
        render = documents.render if extension == "html" else documents.render_in_child
        content = render(edition.result, edition.particulars, extension)
        CachedFile.objects.bulk_create([CachedFile(key=key, size=len(content), content=content)], ignore_conflicts=True)
    _trim()
    return content


def _trim() -> None:
    """Drops the oldest files beyond either bound."""
    total = 0
    for count, (pk, size) in enumerate(CachedFile.objects.order_by("-pk").values_list("pk", "size")):
        total += size
        if count >= MOST_FILES or total > MOST_BYTES:
            CachedFile.objects.filter(pk__lte=pk).delete()
            return
