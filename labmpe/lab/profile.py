"""Changing the lab's profile. What is under review or issued keeps the profile that it was submitted with."""

from collections.abc import Mapping
from hashlib import sha256

from django.db import transaction

from labmpe.lab import history
from labmpe.lab.access import require
from labmpe.lab.changes import assign
from labmpe.lab.errors import Stale
from labmpe.lab.models import Change, LabProfile, Role, User


@transaction.atomic
def update(*, actor: User, version: int, values: Mapping[str, str | bool], logo: bytes | None = None) -> LabProfile:
    """`logo` comes from `logo.reencode`. Empty removes the logo, and None keeps it."""
    require(actor, Role.ADMIN)
    lab = LabProfile.locked()
    if lab.version != version:
        raise Stale("The settings have been changed since you opened this page. Nothing was saved.")
    changes = assign(lab, values)
    if logo is not None and logo != (old := bytes(lab.logo)):
        changes.append(Change(label="Logo", field="logo", old=_logo_words(old), new=_logo_words(logo)))
        lab.logo = logo
    if changes:
        lab.version += 1
        lab.save()
        summary = "Changed " + ", ".join(change.label.lower() for change in changes)
        history.record(actor=actor, subject=lab, summary=summary, changes=changes, version=lab.version)
    return lab


def _logo_words(logo: bytes) -> str | None:
    return f"PNG of {len(logo):,} bytes, SHA-256 {sha256(logo).hexdigest()[:12]}…" if logo else None
