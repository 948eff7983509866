"""The backup file: a ZIP of `manifest.json` and, for each table, a file with one JSON array a row.

The ZIP's comment, which is the last 64 bytes of the file, is the SHA-256 of every byte before it.
"""

import os
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from pydantic import BaseModel

from labmpe.exposure import BadInput
from labmpe.messages import say

FORMAT = "labmpe-backup/1"
MANIFEST = "manifest.json"
_DIGEST_BYTES = 64


class Stamp(BaseModel):
    """What every format of backup will have."""

    format: str
    software_version: str


class TableContents(BaseModel):
    columns: list[str]
    rows: int
    last_id: int | None
    """The highest id ever given out. History may name a row that is gone, so its id is never given again."""


class Manifest(Stamp):
    made_at: datetime
    migrations: list[tuple[str, str]]
    tables: dict[str, TableContents]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


@contextmanager
def writing(path: Path) -> Iterator[ZipFile]:
    """The file appears whole or not at all, and only its owner can read it."""
    try:
        if path.exists() and not _may_replace(path):
            raise BadInput.at(str(path), say("backups.not-replaced"))
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".labmpe-backup-") as folder:
            draft = Path(folder, "partial")
            draft.touch(mode=0o600)
            with draft.open("r+b") as file:
                with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
                    archive.comment = bytes(_DIGEST_BYTES)
                    yield archive
                file.write(_digest(file))
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise BadInput.at(str(path), say("backups.unwritable", reason=error.strerror)) from error


def _may_replace(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with ZipFile(path) as archive:
            return bool(Stamp.model_validate_json(archive.read(MANIFEST)))
    except (BadZipFile, KeyError, ValueError, zlib.error):
        return path.stat().st_size == 0


@contextmanager
def reading(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Checks the whole file before giving any of it."""
    try:
        with path.open("rb") as file:
            if _digest(file) != file.read():
                raise BadInput.at(str(path), say("backups.damaged"))
            with ZipFile(file) as archive:
                manifest = archive.read(MANIFEST)
                if (stamp := Stamp.model_validate_json(manifest)).format != FORMAT:
                    raise from_later_version(path, stamp)
                yield archive, Manifest.model_validate_json(manifest)
    except OSError as error:
        raise BadInput.at(str(path), say("backups.unreadable", reason=error.strerror or error)) from error
    except (BadZipFile, KeyError, ValueError, zlib.error) as error:
        raise BadInput.at(str(path), say("backups.differs-from-manifest")) from error


def from_later_version(path: Path, stamp: Stamp) -> BadInput:
    return BadInput.at(str(path), say("backups.later-version", version=stamp.software_version))


def _digest(file: IO[bytes]) -> bytes:
    """Leaves the file's position where the digest belongs."""
    digest, left = sha256(), file.seek(0, os.SEEK_END) - _DIGEST_BYTES
    file.seek(0)
    while left > 0 and (block := file.read(min(left, 1 << 20))):
        digest.update(block)
        left -= len(block)
    return digest.hexdigest().encode()
