import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header


def download(content: bytes | str, *, name: str, extension: str, media_type: str, inline: bool = False) -> HttpResponse:
    """A file named from someone's text, with whatever a file system or a header would trip on left out."""
    stem = re.sub(r"[^\w.+-]+", "-", name).strip("-.")[:100] or "labmpe"
    disposition = content_disposition_header(not inline, f"{stem}.{extension}")
    return HttpResponse(content, content_type=media_type, headers={"Content-Disposition": disposition})
