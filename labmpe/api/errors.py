"""Every refusal as JSON, in the shape of `labmpe.lab.api.Error`."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ObjectDoesNotExist, PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from ninja.errors import AuthenticationError, HttpError, ValidationError

from labmpe.exposure import BadInput
from labmpe.exposure.errors import Problem
from labmpe.lab.errors import Stale, WrongState

MOST_PROBLEMS = 1000
STATUSES = {PermissionDenied: 403, WrongState: 409, Stale: 412}
NOT_FOUND = "There is nothing at this address. /api/v1/docs lists the routes."
# By the type of pydantic's error, or its first word.
_IN_JSON_TERMS = {
    "missing": "is required",
    "extra_forbidden": "is not a known key here",
    "string_unicode": "is not valid Unicode text",
    "string": "must be text",
    "int": "must be a whole number",
    "tuple": "must be a list",
    "dict": "must be an object",
    "date": "must be a date, such as 2026-03-09",
}


def refusal(status: int, detail: str, problems: Sequence[Problem] = ()) -> HttpResponse:
    listed = [{"path": place, "message": message} for place, message in problems[:MOST_PROBLEMS]]
    return JsonResponse({"detail": detail, "problems": listed}, status=status)


def answer(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    """Any other exception goes on to Django, which logs it and answers 500 or 503."""
    # django-ninja wraps whatever its parser raises.
    if isinstance(error, HttpError) and isinstance(error.__cause__, BadInput):
        error = error.__cause__
    if isinstance(error, ValidationError):
        error = BadInput(*(_problem(_place(fault["loc"]), fault) for fault in error.errors))
    if isinstance(error, BadInput):
        return refusal(422, str(error), error.problems)
    if isinstance(error, AuthenticationError):
        response = refusal(401, "Send a current API token in the header “Authorization: Bearer TOKEN”.")
        response["WWW-Authenticate"] = "Bearer"
        return response
    if isinstance(error, HttpError):
        return refusal(error.status_code, str(error))
    if isinstance(error, ObjectDoesNotExist):
        return refusal(404, "There is no such device, report or revision, or it is not for you to see.")
    if isinstance(error, Http404):
        return refusal(404, NOT_FOUND)
    for kind, status in STATUSES.items():
        if isinstance(error, kind):
            return refusal(status, str(error) or "You may not do this.")
    raise error


def _place(steps: Sequence[str | int]) -> str:
    """django-ninja starts with the part of the request and, for a body, the name of the route's argument."""
    inside = steps[2:] if steps[0] == "body" else steps[1:]
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in inside).removeprefix(".")


def _problem(place: str, fault: Mapping[str, Any]) -> Problem:
    if not place:
        return Problem("", "This route needs a body: one JSON object. /api/v1/docs gives its keys.")
    known = _IN_JSON_TERMS.get(fault["type"]) or _IN_JSON_TERMS.get(fault["type"].partition("_")[0])
    return Problem(place, known or fault["msg"].removeprefix("Value error, "))
