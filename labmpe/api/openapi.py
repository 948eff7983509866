"""The OpenAPI document: django-ninja's, with the evaluation file and the meaning of each refusal added."""

import tomllib
from importlib.resources import files
from typing import Any

from ninja import NinjaAPI
from ninja.openapi.schema import OpenAPISchema
from ninja.operation import Operation
from pydantic.json_schema import models_json_schema

from labmpe.exposure import Evaluation
from labmpe.exposure.regimes import all_regimes
from labmpe.lab.api import MEANINGS


class DescribedAPI(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__

    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:
        document = super().get_openapi_schema(**options)
        document["components"]["schemas"] = _file_schemas() | document["components"]["schemas"]
        for operations in document["paths"].values():
            for operation in operations.values():
                operation["responses"] = dict(sorted(operation["responses"].items()))
                for status, response in operation["responses"].items():
                    response["description"] = MEANINGS.get(status, response["description"])
        return document


def _file_schemas() -> dict[str, Any]:
    _, found = models_json_schema([(Evaluation, "validation")], ref_template="#/components/schemas/{model}")
    meanings = tomllib.loads(files(__package__).joinpath("meanings.toml").read_text(encoding="utf-8"))
    schemas: dict[str, Any] = {name: found["$defs"][name] for name in meanings} | found["$defs"]
    for name, texts in meanings.items():
        for key, text in texts.items():
            (schemas[name]["properties"][key] if key else schemas[name])["description"] = text
    for schema in schemas.values():
        for field in schema["properties"].values():
            # pydantic writes a Decimal default as a string.
            if field.get("type") in ("number", "integer") and "default" in field:
                field["default"] = int(field["default"])
    schemas["Evaluation"]["properties"]["regimes"]["items"]["enum"] = list(all_regimes())
    return schemas
