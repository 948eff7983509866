"""Fills a SQLite database with ten years of work: a hundredth of it through the services, then copies of that."""

from datetime import timedelta
from functools import partial
from itertools import cycle
from typing import Any
from unittest.mock import patch

from django.apps import apps
from django.db import connection, models, transaction

from labmpe.devices import services as devices
from labmpe.devices.models import Device
from labmpe.examples import all_examples
from labmpe.exposure import Evaluation, evaluate
from labmpe.exposure.evaluation.fileformat import validate
from labmpe.lab.models import Change, User
from reports import documents
from reports.models import Issue, Report
from reports.options import Options
from reports.services import drafting, issuing, review
from tests import cast

DEVICES, REPORTS_EACH, HISTORY_ROWS, COPIES = 100, 2, 10_000, 100
BETWEEN_COPIES = timedelta(days=3652 / COPIES)
KINDS = ["Dual-band router", "Mesh access point", "Smart speaker", "Door sensor", "LTE gateway"]
SHARED_TABLES = {"lab_user", "reports_numberseries"}


def fill() -> None:
    engineer, reviewer = cast.person("engineer", "engineer"), cast.person("reviewer", "reviewer")
    cast.person("viewer", "viewer")
    ids = [cast.device_of(engineer, _device(n)).pk for n in range(DEVICES)]
    example = evaluate(all_examples()["d"])
    files = {kind: documents.render(example, documents.ReportFacts(), kind) for kind in documents.MEDIA_TYPES}

    def render(_result: object, _particulars: object, kind: str) -> bytes:
        return files[kind] + f"%{Change.objects.count()}\n".encode()

    with (
        patch.object(documents, "render_in_child", render),
        patch.object(issuing, "confirm_password"),
    ):
        for n, device_id in enumerate(ids * REPORTS_EACH):
            _report(engineer, reviewer, device_id, fate=n % 50)
    for round_number, n in enumerate(cycle(range(DEVICES)), start=1):
        if Change.objects.count() >= HISTORY_ROWS:
            break
        version, retested = devices.read(ids[n]).device.version, _device(n, dbm=10 + round_number % 7)
        devices.replace(actor=engineer, device_id=ids[n], version=version, evaluation=retested, summary="Retested")
    _multiply()
    counted = {"devices": Device, "reports": Report, "issued PDFs": Issue, "rows of history": Change}
    print(*(f"{model.objects.count():,} {name}" for name, model in counted.items()), sep=", ")


def _device(n: int, dbm: int = 18) -> Evaluation:
    rows = [{"id": f"ch{c}", "channel": str(c), "mhz": 2407 + 5 * c, "chains_dbm": [dbm, dbm - 1]} for c in (1, 6, 11)]
    modes = [
        {
            "id": name,
            "name": name,
            "band_mhz": [2400, 2484],
            "antennas": ["A", "B"],
            "measurements": [row | {"id": f"{name}{row['id']}"} for row in rows],
        }
        for name in ("802.11b", "802.11g")
    ]
    identity = {"name": KINDS[n % 5], "model": f"AX-{n}", "applicant": f"Example {n % 40}", "fcc_id": f"XXX-AX{n}"}
    antennas = [{"id": name, "name": name, "gains": [{"dbi": 3}]} for name in "AB"]
    radios = [{"id": "wlan", "name": "WLAN", "modes": modes}]
    return validate({"format": "labmpe/1", "device": identity, "antennas": antennas, "radios": radios})


def _report(engineer: User, reviewer: User, device_id: int, fate: int) -> None:
    """Of every fifty, one stays a draft, one stays in review, one is withdrawn and one is being revised."""
    report_id = drafting.create(actor=engineer, device_id=device_id, options=Options()).report_id
    if fate == 46:
        return
    notes = {finding.code: "Checked." for finding in devices.read(device_id).result.findings}
    submission = review.submit(actor=engineer, report_id=report_id, notes=notes).submission
    if fate == 47:
        return
    issuing.approve(actor=reviewer, report_id=report_id, submission=submission, password="", request=None)
    if fate == 48:
        issuing.withdraw(actor=reviewer, report_id=report_id, reason="The wrong sample")
    if fate == 49:
        drafting.revise(actor=engineer, report_id=report_id, reason="A new antenna")


@transaction.atomic
def _multiply() -> None:
    """Each copy has its own ids, numbers and model names, and is older than the one before."""
    app_models = [model for app in ("lab", "devices", "reports") for model in apps.get_app_config(app).get_models()]
    copied = [model for model in app_models if model._meta.db_table not in SHARED_TABLES and model.objects.exists()]
    steps = {model._meta.model_name: model.objects.latest("pk").pk for model in copied}
    with connection.cursor() as cursor:
        for model in copied:
            fields, table = model._meta.concrete_fields, model._meta.db_table
            cursor.execute(
                f"WITH RECURSIVE copies(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM copies WHERE k < {COPIES - 1}) "
                f"INSERT INTO {table} ({', '.join(map(_quoted, fields))}) "
                f"SELECT {', '.join(map(partial(_in_copy, steps), fields))} FROM copies CROSS JOIN {table}"
            )


def _quoted(field: Any) -> str:
    return f'"{field.column}"'


def _in_copy(steps: dict[str, int], field: Any) -> str:
    """SQL for the field's value in copy number k."""
    column = _quoted(field)
    if field.primary_key or field.is_relation:
        return f"{column} + k * {steps.get((field.related_model or field.model)._meta.model_name, 0)}"
    if field.name == "subject_id":
        return f"{column} + k * CASE subject WHEN 'device' THEN {steps['device']} ELSE {steps['report']} END"
    if isinstance(field, models.DateTimeField):
        return f"datetime({column}, (-k * {BETWEEN_COPIES.total_seconds():.0f}) || ' seconds')"
    if field.name in ("token", "submission"):
        return f"iif({column} = '', '', k || '.' || substr({column}, 5))"
    if field.name in ("number", "number_key", "model", "search_text") and isinstance(field, models.TextField):
        return f"k || '/' || {column}"
    return column
