"""The sentences that say what kind of power was evaluated."""

from collections.abc import Iterator

from reports.documents.model import Block, Paragraph
from reports.documents.model.ordering import grouped
from reports.documents.tables.report import PrintedReport


def power_statement(report: PrintedReport) -> list[Block]:
    radiated_powers = report.with_power
    if not radiated_powers:
        return []
    applies = {
        "chains": any(len(e.measurement.chains_dbm or ()) > 1 for e in radiated_powers if e.measurement),
        "target": any(e.mode.target_dbm is not None for e in radiated_powers),
        "tolerance": any(e.mode.target_dbm is None and e.mode.tolerance_db for e in radiated_powers),
        "duty": any(e.duty_db for e in radiated_powers),
        "radiated": any(e.radiated_dbm is not None for e in radiated_powers),
    }
    sentences = [*_kinds(report), *(_sentence(report, name) for name, is_so in applies.items() if is_so)]
    if source := report.device_fact("source_report"):
        sentences.append(report.words("power.source", source=source))
    return [Paragraph(" ".join(filter(None, sentences)))]


def _sentence(report: PrintedReport, name: str) -> str:
    if name == "duty" and not report.is_all_mpe:
        return report.words.variant("power.duty", "power.other_duty")
    return report.words(f"power.{name}")


def _kinds(report: PrintedReport) -> Iterator[str]:
    words = report.words
    by_kind = grouped(report.with_power, lambda radiated: radiated.mode.power_kind)
    usual = max(by_kind, key=lambda kind: len(by_kind[kind]))
    yield words("power.kind", kind=words(f"power.{usual}"))
    for kind, radiated_powers in by_kind.items():
        if kind != usual:
            modes = dict.fromkeys(radiated.place.of_mode().label for radiated in radiated_powers)
            yield words("power.other_kind", modes="; ".join(modes), kind=words(f"power.{kind}"))
