"""The health check, and the error pages. Each error says what to do: as a page, as text for htmx, or as JSON."""

import sys

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.http import require_safe

from labmpe.lab.models import User


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    """200 while the database answers; `server_error` makes it 503 when it does not."""
    User.objects.exists()
    return HttpResponse("ok\n", content_type="text/plain")


def _error(request: HttpRequest, status: int, title: str, advice: str, *, with_menu: bool = False) -> HttpResponse:
    """The menu needs the session, and so a sound request and the database."""
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{title}. {advice}"}, status=status)
    if "HX-Request" in request.headers or request.path == "/healthz":
        return HttpResponse(f"{title}. {advice}", status=status, content_type="text/plain; charset=utf-8")
    context = {"status": status, "title": title, "advice": advice}
    return HttpResponse(render_to_string("error.html", context, request if with_menu else None), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return too_large(request)
    if isinstance(exception, DisallowedHost):
        advice = "Use its IP address, or ask your administrator to add the name to LABMPE_ALLOWED_HOSTS."
        return _error(request, 400, "This server does not answer to that name", advice)
    advice = "Nothing was changed. Go back, reload the page and try again."
    return _error(request, 400, "The request could not be understood", advice)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = str(exception) or "An administrator can change your roles."
    return _error(request, 403, "You may not do that", advice, with_menu=True)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = "Nothing was changed. Go back, reload the page and try again. Cookies must be allowed for this site."
    if reason.startswith(("Origin", "Referer")):
        advice += " Behind a proxy, the administrator must set LABMPE_URL to the address that you use."
    return _error(request, 403, "The form has expired", advice, with_menu=True)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = "Check the address, or look for the device or report from the home page."
    return _error(request, 404, "There is nothing at this address", advice, with_menu=True)


def length_required(request: HttpRequest) -> HttpResponse:
    return _error(request, 411, "The request has no length", "Send the body with a Content-Length header.")


def too_large(request: HttpRequest) -> HttpResponse:
    advice = "Nothing was changed. A table or an evaluation file may be 10 MB at most. Go back and send less."
    return _error(request, 413, "That is too large", advice)


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the exception, and logs that afterwards."""
    when = f"{timezone.localtime():%Y-%m-%d %H:%M:%S %Z}"
    if isinstance(sys.exception(), OperationalError | InterfaceError):
        advice = f"What was saved is safe. Try again in a minute; if it lasts, tell your administrator ({when})."
        response = _error(request, 503, "The database is not available", advice)
        response.headers["Retry-After"] = "5"
        return response
    advice = (
        "What was saved is safe. Go back and try again. If it happens again, tell your administrator: "
        f"the server's log has the details at {when}."
    )
    return _error(request, 500, "Something went wrong on the server", advice)
