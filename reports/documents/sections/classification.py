"""Whether the equipment is a mobile or a portable device, is used on a limb, or is an implant."""

from collections.abc import Iterator, Sequence

from labmpe.exposure import display
from labmpe.exposure.result import Row
from reports.documents.model import Section
from reports.documents.model.ordering import grouped
from reports.documents.model.text import listed
from reports.documents.sections.facts import paragraphs
from reports.documents.sections.section import section
from reports.documents.tables.assessed import distances_with_unit
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.rows import distances_cm

ID = "classification"


def build(report: PrintedReport) -> Section:
    return section(report, ID, paragraphs(_text(report)))


def _text(report: PrintedReport) -> str:
    """One market can have the equipment at the body while another has it at 20 cm."""
    regimes = [regime_result for regime_result in report.result.regimes if regime_result.rows]
    if not regimes:
        return report.words("classification.none")
    kinds = grouped(regimes, lambda regime_result: regime_result.is_close).values()
    texts = []
    for alike in kinds:
        text = " ".join(_sentences(report, [row for regime_result in alike for row in regime_result.rows]))
        texts.append(f"{listed(short_name(part.regime) for part in alike)}: {text}" if len(kinds) > 1 else text)
    return "\n\n".join(texts)


def _sentences(report: PrintedReport, rows: Sequence[Row]) -> Iterator[str]:
    words, body_part = report.words, report.result.evaluation.body_part
    if body_part == "implant":
        yield words("classification.implant")
        return
    if not (close := [row for row in rows if row.is_close]):
        yield words("classification.mobile", distance_cm=display.given(min(row.distance_cm for row in rows)))
        return
    in_cm, in_mm = {"distance_cm": distances_cm(close)}, {"distance": distances_with_unit(close)}
    yield words.variant("classification.portable", "classification.portable_in_mm", **in_cm, **in_mm)
    if body_part == "limb":
        yield words("classification.limb")
    if far := [row for row in rows if not row.is_close]:
        close_radios = {row.radiated.radio.name for row in close}
        names = (
            f"{radio} ({row.radiated.mode.name})" if (radio := row.radiated.radio.name) in close_radios else radio
            for row in far
        )
        yield words("classification.far_radios", radios=listed(dict.fromkeys(names)), distance_cm=distances_cm(far))
