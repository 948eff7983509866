"""The one-time link with which a new installation gets its administrator."""

import secrets

from django.urls import reverse

from labmpe.lab.models import FirstStartKey, User
from labmpe.lab.models.keys import digest_of


def has_administrator() -> bool:
    return User.objects.filter(is_active=True, is_admin=True).exists()


def first_start_path() -> str | None:
    """A new link, unless the lab has an administrator. Earlier links work too, as several servers may print one."""
    if has_administrator():
        return None
    key = secrets.token_urlsafe(32)
    FirstStartKey.objects.create(digest=digest_of(key))
    return reverse("first-start", args=[key])


def opens(key: str) -> bool:
    return not has_administrator() and FirstStartKey.objects.filter(digest=digest_of(key)).exists()
