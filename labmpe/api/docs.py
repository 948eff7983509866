"""The OpenAPI document as a page. It needs no script, so it works offline and under the Content Security Policy."""

import json
import re
from decimal import Decimal
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString
from ninja import NinjaAPI

Schema = dict[str, Any]


def docs_page(request: HttpRequest, api: NinjaAPI) -> HttpResponse:
    document = api.get_openapi_schema()
    routes = [
        _route(method, path, operation)
        for path, operations in document["paths"].items()
        for method, operation in operations.items()
    ]
    shapes = [_shape(name, schema) for name, schema in document["components"]["schemas"].items()]
    context = {"routes": routes, "shapes": shapes, "root": request.build_absolute_uri(api.get_root_path({}))}
    return render(request, "api/docs.html", context)


def _route(method: str, path: str, operation: Schema) -> Schema:
    answers = operation["responses"].items()
    return {
        "id": operation["operationId"],
        "method": method.upper(),
        "path": path.removeprefix("/api/v1"),
        "description": _prose(operation),
        "parameters": [parameter for parameter in operation["parameters"] if parameter["in"] != "path"],
        "body": _content(operation.get("requestBody", {})),
        "answers": [(status, _content(answer) or answer["description"]) for status, answer in answers if status < 400],
        "refusals": [(status, answer["description"]) for status, answer in answers if status > 403],
    }


def _prose(described: Schema) -> SafeString:
    """OpenAPI's descriptions are Markdown, of which ours use only backticks."""
    return SafeString(re.sub("`(.+?)`", r"<code>\1</code>", escape(described.get("description", ""))))


def _content(message: Schema) -> SafeString:
    kinds = message.get("content", {}).items()
    return format_html_join(", ", "{}", ([_kind(it["schema"]) if "json" in media else media] for media, it in kinds))


def _shape(name: str, schema: Schema) -> Schema:
    fields = [
        {
            "key": key,
            "kind": _kind(field),
            "required": key in schema.get("required", ()),
            "default": "" if field.get("default") in (None, [], {}, "") else json.dumps(field["default"]),
            "description": _prose(field),
        }
        for key, field in schema.get("properties", {}).items()
    ]
    return {"name": name, "description": _prose(schema), "fields": fields}


def _kind(schema: Schema) -> SafeString:
    """A schema's type in words, with a link to each object that it names."""
    if "$ref" in schema:
        return format_html('<a href="#{0}">{0}</a>', schema["$ref"].rpartition("/")[2])
    if "anyOf" in schema:
        return format_html_join(" or ", "{}", ([_kind(choice)] for choice in schema["anyOf"]))
    if "enum" in schema or "const" in schema:
        choices = schema.get("enum") or [schema["const"]]
        return format_html_join(" | ", '<code class="nowrap">{}</code>', ([json.dumps(choice)] for choice in choices))
    if "prefixItems" in schema:
        return format_html("pair of {}", _kind(schema["prefixItems"][0]))
    if "items" in schema:
        return format_html("list of {}", _kind(schema["items"]))
    if isinstance(schema.get("additionalProperties"), dict):
        return format_html("object of {}", _kind(schema["additionalProperties"]))
    if "minimum" in schema and "maximum" in schema:
        low, high = (f"{Decimal(str(schema[end])).normalize():,f}" for end in ("minimum", "maximum"))
        return format_html("{} ({} to {})", schema["type"], low, high)
    return format_html("{}", schema.get("type", "anything"))
