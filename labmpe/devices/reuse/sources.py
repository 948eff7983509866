"""What a radio can be copied from. Devices are one kind of source. A layer above adds its own to `CATALOGUES`."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Protocol

from django.db.models import Exists, OuterRef
from django.urls import reverse

from labmpe.devices import services
from labmpe.devices.models import Device
from labmpe.devices.search import matching_devices
from labmpe.devices.sheet import Sheet
from labmpe.devices.sheet.convert import from_evaluation
from labmpe.exposure import Evaluation
from labmpe.messages import say

MAX_MATCHES = 10


@dataclass(frozen=True)
class Listing:
    """A source as it is now, without its values."""

    kind: str
    id: int
    stamp: str
    """Differs whenever the source does."""
    device_id: int
    title: str
    model: str
    fcc_id: str
    url: str
    date: datetime
    status: str = ""
    is_withdrawn: bool = False

    @property
    def key(self) -> str:
        return f"{self.kind}-{self.id}"


@dataclass(frozen=True)
class RadioSource:
    listing: Listing
    evaluation: Evaluation
    device_version: int

    @cached_property
    def sheet(self) -> Sheet:
        return from_evaluation(self.evaluation)


class SourceCatalogue(Protocol):
    heading: str

    def search(self, words: str, host: Device) -> list[Listing]: ...

    def listing(self, source_id: int) -> Listing:
        """Raises ObjectDoesNotExist."""

    def load(self, source_id: int) -> RadioSource:
        """Raises ObjectDoesNotExist, or BadInput if this version cannot read the source."""


class Devices:
    heading = "Devices"

    def search(self, words: str, host: Device) -> list[Listing]:
        found = matching_devices(words).exclude(pk=host.pk).order_by("archived", "-changed_at")
        # A permissive change starts as a copy, with the name, model and FCC ID of its original.
        copies = Device.objects.filter(duplicated_from=OuterRef("pk"), fcc_id=OuterRef("fcc_id"), archived=False)
        return [
            replace(self._listing(device), status=say("reuse.source.has-copy"))
            if device.has_copy and not device.archived
            else self._listing(device)
            for device in found.annotate(has_copy=Exists(copies))[:MAX_MATCHES]
        ]

    def listing(self, source_id: int) -> Listing:
        return self._listing(Device.objects.get(pk=source_id))

    def load(self, source_id: int) -> RadioSource:
        snapshot = services.read(source_id)
        return RadioSource(self._listing(snapshot.device), snapshot.evaluation, snapshot.device.version)

    @staticmethod
    def _listing(device: Device) -> Listing:
        return Listing(
            kind="device",
            id=device.pk,
            stamp=str(device.version),
            device_id=device.pk,
            title=device.name,
            model=device.model or "",
            fcc_id=device.fcc_id or "",
            url=reverse("workbench", args=[device.pk]),
            date=device.changed_at,
            status="Archived" if device.archived else "",
        )


CATALOGUES: dict[str, SourceCatalogue] = {"device": Devices()}
