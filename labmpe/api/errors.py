"""Every refusal as JSON, in the shape of `labmpe.lab.api.Error`."""

from collections.abc import Sequence

from django.core.exceptions import ObjectDoesNotExist, PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from ninja.errors import AuthenticationError, HttpError, ValidationError

from labmpe.exposure import BadInput
from labmpe.exposure.errors import Problem
from labmpe.lab.errors import Stale, WrongState

MOST_PROBLEMS = 1000
STATUSES = {PermissionDenied: 403, WrongState: 409, Stale: 412}
NOT_FOUND = "There is nothing at this address. /api/v1/docs lists the routes."


def refusal(status: int, detail: str, problems: Sequence[Problem] = ()) -> HttpResponse:
    listed = [{"path": place, "message": message} for place, message in problems[:MOST_PROBLEMS]]
    return JsonResponse({"detail": detail, "problems": listed}, status=status)


def answer(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    """Any other exception goes on to Django, which logs it and answers 500 or 503."""
    # django-ninja wraps whatever its parser raises.
    if isinstance(error, HttpError) and isinstance(error.__cause__, BadInput):
        error = error.__cause__
    if isinstance(error, ValidationError):
        error = BadInput(*(Problem(_place(fault["loc"]), _message(fault["msg"])) for fault in error.errors))
    if isinstance(error, BadInput):
        return refusal(422, str(error), error.problems)
    if isinstance(error, AuthenticationError):
        response = refusal(401, "Send a current API token in the header “Authorization: Bearer TOKEN”.")
        response["WWW-Authenticate"] = "Bearer"
        return response
    if isinstance(error, HttpError):
        return refusal(error.status_code, str(error))
    if isinstance(error, Http404 | ObjectDoesNotExist):
        return refusal(404, NOT_FOUND)
    for kind, status in STATUSES.items():
        if isinstance(error, kind):
            return refusal(status, str(error) or "You may not do this.")
    raise error


def _place(steps: Sequence[str | int]) -> str:
    """django-ninja starts with the part of the request and, for a body, the name of the route's argument."""
    inside = steps[2:] if steps[0] == "body" else steps[1:]
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in inside).removeprefix(".")


def _message(text: str) -> str:
    plain = {"Field required": "is required", "Extra inputs are not permitted": "is not a known key here"}
    return plain.get(text) or text.removeprefix("Value error, ").replace("Input should", "must")
