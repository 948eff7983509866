"""Secrets that the lab hands out. Only their digests are stored, so a backup opens nothing."""

from hashlib import sha256

from django.db import models
from django.utils import timezone

from labmpe.lab.models.people import User


def digest_of(secret: str) -> str:
    """A fast hash is enough: every secret has 256 random bits."""
    return sha256(secret.encode(errors="replace")).hexdigest()


class Token(models.Model):
    """Lets a program use the API as its owner."""

    owner = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    ending = models.CharField(max_length=4, help_text="Its last characters, by which its owner can tell it")
    created_at = models.DateTimeField(default=timezone.now)
    last_used_on = models.DateField(null=True)

    def __str__(self) -> str:
        return f"“{self.name}” (…{self.ending})"


class FirstStartKey(models.Model):
    """The secret in a link that creates the administrator."""

    digest = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return self.digest
