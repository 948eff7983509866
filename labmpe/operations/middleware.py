from django.conf import settings
from django.http import HttpRequest, HttpResponse

from labmpe.lab.middleware import View
from labmpe.operations import views


def limit_body(get_response: View) -> View:
    """Refuses before reading. Django itself puts no limit on a file, and takes a chunked body for an empty one."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and float(length) > settings.LARGEST_REQUEST:
            return views.too_large(request)
        if not length and "Transfer-Encoding" in request.headers:
            return views.length_required(request)
        return get_response(request)

    return middleware
