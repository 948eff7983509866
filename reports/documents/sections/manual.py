"""The statement for the user manual: where the device may be used, and which radios may transmit together."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from labmpe.exposure import display
from labmpe.exposure.methods.assessment import Assessment
from labmpe.exposure.methods.exemption import Exemption
from labmpe.exposure.methods.measured_sar import MeasuredSar
from labmpe.exposure.result import RegimeResult, Row
from reports.documents.model import Block, Paragraph, Section
from reports.documents.model.ordering import grouped
from reports.documents.model.text import listed
from reports.documents.sections.section import section
from reports.documents.tables.assessed import documents_of
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.rows import distances_cm

CONTACT_CM = 0.5
"""The rules for devices near the body take any shorter distance as this one."""
MEASURED_IN_CONTACT_CM = 0.01
"""No distance can be entered as 0, so a SAR at this distance or less was measured against the body."""


class Language(NamedTuple):
    code: str
    group: str
    """The group of wording keys."""
    decimal_mark: str
    semicolon: str


ENGLISH = Language("en", "manual", ".", "; ")
SECOND_LANGUAGE_OF_MARKET = {"ised": Language("fr", "manual_fr", ",", "\u00a0; ")}


def build(report: PrintedReport) -> Section:
    blocks: list[Block] = []
    passing = [regime_result for regime_result in report.result.regimes if regime_result.verdict == "pass"]
    for english, regimes in grouped(passing, lambda part: _statement(report, part, ENGLISH)).items():
        if lead := report.words("manual.lead", markets=listed(short_name(part.regime) for part in regimes)):
            blocks.append(Paragraph(lead, "lead-in"))
        blocks.append(Paragraph(english, "quote"))
        languages = {SECOND_LANGUAGE_OF_MARKET.get(part.regime.market): part for part in regimes}
        blocks += (Paragraph(_statement(report, part, to), "quote", to.code) for to, part in languages.items() if to)
    blocks += (_withheld(report, part) for part in report.result.regimes if part.verdict != "pass")
    return section(report, "manual", blocks, keep="together")


def _withheld(report: PrintedReport, regime_result: RegimeResult) -> Paragraph:
    market = short_name(regime_result.regime)
    distance_decides = regime_result.mpe_applies and not regime_result.needs_measured_field
    if regime_result.verdict == "fail" and regime_result.min_distance_cm and distance_decides:
        evaluated, needed = distances_cm(regime_result.rows), display.advised_distance(regime_result.min_distance_cm)
        return Paragraph(report.words("manual.withheld_at", market=market, distance_cm=evaluated, needed_cm=needed))
    return Paragraph(report.words("manual.withheld", market=market))


def _statement(report: PrintedReport, regime_result: RegimeResult, language: Language) -> str:
    return " ".join(filter(None, _sentences(report, regime_result, language)))


def _sentences(report: PrintedReport, regime_result: RegimeResult, language: Language) -> Iterator[str]:
    def words(name: str, **values: str) -> str:
        return report.words(f"{language.group}.{name}", **values)

    def number(value: float) -> str:
        return display.given(value).replace(".", language.decimal_mark)

    body_part = regime_result.conditions.use.body_part
    if body_part == "implant":
        yield words("implant")
    else:
        is_on_limb = body_part == "limb" and regime_result.is_close
        yield words("limb") if is_on_limb else ""
        parts = _near_and_far(regime_result)
        for rows in parts:
            name, clause = _kind_of_statement(rows, words("and"))
            radios = listed(dict.fromkeys(row.radiated.radio.name for row in rows), words("and"))
            if len(parts) > 1:
                name = "contact_of_radios" if name in ("contact", "measured_contact") else "distance_of_radios"
            distance_cm, body = (
                number(max(row.distance_cm for row in rows)),
                words("the_limb" if is_on_limb else "the_body"),
            )
            yield words(name, distance_cm=distance_cm, clause=clause, radios=radios, body=body)
    if gains := [
        words("gain_of_mode", dbi=dbi.replace(".", language.decimal_mark), mode=mode)
        for mode, dbi in _highest_gains(report, regime_result)
    ]:
        yield words("gains", gains=language.semicolon.join(gains))
    if (sar := _highest_sar(report, regime_result)) and isinstance(sar.method, MeasuredSar):
        yield words("sar", sar=number(sar.value), grams=str(sar.method.grams(sar)), limit=number(sar.threshold))
    if report.result.evaluation.environment == "occupational":
        yield words("occupational")
    if any(len(group.radios) == len(regime_result.radios) for group in regime_result.groups):
        yield words("all_together")
    elif regime_result.groups:
        groups = dict.fromkeys(listed(group.radios, words("and")) for group in regime_result.groups)
        yield words("some_together", groups=language.semicolon.join(groups))
    elif len(regime_result.radios) > 1:
        yield words("one_at_a_time")
    yield words("others")


def _near_and_far(regime_result: RegimeResult) -> list[list[Row]]:
    """The rows of the radios that need 20 cm or more, and those of the others. Each part gets its own distance."""
    by_distance = grouped(regime_result.radios.values(), lambda radio: all(row.is_close for row in radio.rows))
    return [[row for radio in radios for row in radio.rows] for radios in by_distance.values()]


def _kind_of_statement(rows: Sequence[Row], last_joint: str) -> tuple[str, str]:
    """The name of its wording, and the clauses that exempt the rows."""
    if any(row.mpe_applies or not row.is_close for row in rows):
        return "distance", ""
    decided = [assessment for row in rows if (assessment := row.decided_by)]
    counted = [assessment for row in rows if (assessment := row.counted_by)]
    in_contact = all(map(_holds_in_contact, (*decided, *counted)))
    if any(row.radiated.is_measured for row in rows):
        return "measured_contact" if in_contact else "distance", ""
    return "contact" if in_contact else "exempt", listed(documents_of(decided), last_joint)


def _holds_in_contact(assessment: Assessment) -> bool:
    """Whether the row was evaluated at the body, and its threshold is no lower with no distance at all."""
    method, row = assessment.method, assessment.row
    if isinstance(method, MeasuredSar):
        return row.distance_cm <= MEASURED_IN_CONTACT_CM
    if row.distance_cm > CONTACT_CM or not isinstance(method, Exemption):
        return False
    threshold = method.threshold(row.radiated.span, 0, row.conditions.use)
    return threshold is not None and threshold.mw >= assessment.threshold


def _highest_gains(report: PrintedReport, regime_result: RegimeResult) -> Iterator[tuple[str, str]]:
    """Each mode with its gain for all markets, since only those gains hold together.

    If another market leaves a mode with none, they are the gains that were evaluated, within their caps.
    """
    market = regime_result.regime.id
    lines = report.max_gains.lines if report.max_gains else []
    has_all = all(line.allowed_dbi is not None for line in lines)
    for line in (line for line in lines if market in line.markets):
        evaluated = (dbi for dbi in (line.gain_dbi, line.markets[market].by_cap_dbi) if dbi is not None)
        yield line.place.label, str(line.allowed_dbi) if has_all else display.db_down(min(evaluated, default=None))


def _highest_sar(report: PrintedReport, regime_result: RegimeResult) -> Assessment | None:
    measured = (each for each in report.assessed(regime_result).decided if isinstance(each.method, MeasuredSar))
    return max(measured, key=lambda each: each.usage, default=None)
