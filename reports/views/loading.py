from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest

from labmpe.exposure import BadInput
from labmpe.lab.access import signed_in
from labmpe.lab.errors import Stale, WrongState
from labmpe.lab.models import Role, User
from reports import lookup, originals
from reports.documents import RenderError
from reports.models import Revision

_STATUSES = {PermissionDenied: 403, WrongState: 409, Stale: 412, BadInput: 422, RenderError: 503}
REFUSALS = tuple(_STATUSES)


def open_report(request: HttpRequest, report_id: int, *roles: Role, number: int | None = None) -> tuple[User, Revision]:
    """The person, who has one of the roles if any are named, and the revision asked for or the last they may see."""
    person = signed_in(request, *(roles or Role))
    try:
        return person, lookup.revision(person, report_id, number)
    except Revision.DoesNotExist:
        raise Http404 from None


def original_asked_for(request: HttpRequest, device_id: int) -> originals.Original | None:
    """The device's issued report that the address names as `original`, to begin a permissive change."""
    if (text := request.GET.get("original")) is None:
        return None
    try:
        original = originals.as_original(_number(text))
    except Revision.DoesNotExist:
        raise Http404 from None
    if original.revision.report.device_id != device_id:
        raise Http404
    return original


def version_seen(request: HttpRequest) -> int:
    """A form without one matches no version."""
    return _number(request.POST.get("version", ""))


def _number(text: str) -> int:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else 0


def status_of(error: Exception) -> int:
    return next(status for kind, status in _STATUSES.items() if isinstance(error, kind))


def lines_of(error: Exception) -> list[str]:
    """Without the paths, which are for programs."""
    return [problem.message for problem in error.problems] if isinstance(error, BadInput) else [str(error)]
