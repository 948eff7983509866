"""Beginning a permissive change: a new report, on a copy of the device as the original report issued it."""

from django.db import transaction

from labmpe.devices import services as devices
from labmpe.devices.models import Device
from labmpe.devices.sheet import Sheet, store
from labmpe.devices.sheet.convert import from_evaluation
from labmpe.exposure import BadInput
from labmpe.lab import history
from labmpe.lab.access import require
from labmpe.lab.models import Role, User
from labmpe.messages import say
from reports import originals
from reports.models import Report, Revision
from reports.options import Options, checked
from reports.originals import Original
from reports.services import drafting


@transaction.atomic
def create_permissive_change(*, actor: User, original_id: int, options: Options) -> Revision:
    """Raises Revision.DoesNotExist unless that report has been issued. Nothing of it, or of its device, is changed."""
    require(actor, Role.ENGINEER)
    original = originals.as_original(original_id)
    if problems := list(originals.obstacles(original)):
        raise BadInput(*problems)
    options = checked(options, original.evaluation.regimes, original.revision.template, is_permissive_change=True)
    report = Report(device=_copy_device(actor, original), original=original.revision.report, version=0)
    return drafting.open_first_revision(
        actor, report, options, say("review.event.created-change", original=original.revision)
    )


def _copy_device(actor: User, original: Original) -> Device:
    """As with a duplicate, its history goes on from that of the original’s device."""
    device = Device.objects.create(
        name=original.evaluation.device.name,
        changed_by=actor,
        version=1,
        duplicated_from_id=original.revision.report.device_id,
        duplicated_at_version=original.submission.device_version,
    )
    store.save(device, Sheet(), from_evaluation(original.evaluation))
    device.save()
    devices.copy_origins(original.revision.report.device, device)
    summary = say("review.event.copied-device", original=original.revision)
    history.record(actor=actor, subject=device, summary=summary, version=device.version)
    devices.refresh_listing(device)
    return device
