"""History entries for the lab and its people."""

from collections.abc import Mapping

from django.db.models import Model
from django.utils.text import capfirst

from labmpe.lab.models import Change


def assign(subject: Model, values: Mapping[str, str | bool]) -> list[Change]:
    """Sets the fields, without saving, and describes those that this changed."""
    labels = {field.name: str(capfirst(field.verbose_name)) for field in subject._meta.fields}
    changes = []
    for name, new in values.items():
        if (old := getattr(subject, name)) != new:
            setattr(subject, name, new)
            changes.append(Change(label=labels[name], field=name, old=_words(old), new=_words(new)))
    return changes


def _words(value: str | bool) -> str | None:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return value or None
