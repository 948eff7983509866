"""What the import form sends. The browser sends the paste or file with every request, so no server holds it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath
from typing import TypeVar

from django.http import HttpRequest

from labmpe.exposure.evaluation.numbers import parse_band, parse_number
from labmpe.exposure.evaluation.quantities import DISTANCE, GAIN
from labmpe.exposure.evaluation.schema import BODY_PART_NAMES, FCC_PROCEDURE_NAMES, LONGEST_NAME
from labmpe.exposure.power.gain import RULES
from labmpe.tabular.files.kinds import MAX_REPORT_BYTES
from labmpe.tabular.files.sheets import tidy
from labmpe.tabular.ledger import TableChoices
from labmpe.tabular.vocabulary.headings import Meaning

T = TypeVar("T")


@dataclass
class ImportRequest:
    source: bytes | str
    file_name: str
    choices: TableChoices
    columns_shown: set[str]
    """The keys of the columns whose meaning the form had a choice for."""
    errors: dict[str, str]
    """By field, for what was typed beside the table."""
    fcc_procedure: str | None = None
    body_part: str | None = None
    """This and the procedure are for a table that no device takes in. None is the default."""

    @property
    def default_name(self) -> str:
        return PurePath(self.file_name).stem


def read_submission(request: HttpRequest) -> ImportRequest | None:
    """None while there is neither a file nor a paste."""
    form, upload = request.POST, request.FILES.get("file")
    source: bytes | str = upload.read(MAX_REPORT_BYTES + 1) if upload else form.get("text", "")
    if not upload and not source.strip():
        return None
    errors = {}

    def typed(field: str, parse: Callable[[str], T]) -> T | None:
        try:
            return parse(text) if (text := form.get(field, "").strip()) else None
        except ValueError as error:
            errors[field] = str(error)
            return None

    def family(prefix: str) -> dict[str, str]:
        return {key.removeprefix(prefix): form.get(key, "") for key in form if key.startswith(prefix)}

    meanings = family("meaning:")
    choices = TableChoices(
        sheet=form.get("sheet", ""),
        encoding=form.get("encoding", ""),
        meanings={key: Meaning(value) for key, value in meanings.items() if value in set(Meaning)},
        tables=tuple(form.getlist("table")),
        answers=family("answer:"),
        radios={key: name for key, radio in family("radio:").items() if (name := tidy(radio)[:LONGEST_NAME].strip())},
        band_mhz=typed("band", parse_band),
        gain_dbi=typed("gain", partial(parse_number, quantity=GAIN)),
        gain_rule=rule if (rule := form.get("rule", "")) in RULES else "",
        distance_cm=typed("distance", partial(parse_number, quantity=DISTANCE)),
        asks_about_notes=True,
    )
    return ImportRequest(
        source,
        tidy(upload.name or "")[:100] if upload else "",
        choices,
        set(meanings),
        errors,
        fcc_procedure=procedure if (procedure := form.get("fcc_procedure")) in FCC_PROCEDURE_NAMES else None,
        body_part=part if (part := form.get("body_part")) in BODY_PART_NAMES else None,
    )
