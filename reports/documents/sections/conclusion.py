"""The verdict in words and figures. Every sentence here follows from the result."""

from collections.abc import Iterator

from labmpe.exposure import display
from labmpe.exposure.result import Group, RegimeResult, Row
from reports.documents.model import Block, Paragraph, Section, Together
from reports.documents.model.text import listed, strong
from reports.documents.sections.section import section
from reports.documents.tables.assessed import documents_of, in_sentence
from reports.documents.tables.report import PrintedReport, short_name
from reports.documents.tables.summary import deciding_figures, summary_blocks


def verdict(report: PrintedReport) -> Paragraph:
    words, result = report.words, report.result
    sentences = [
        words(f"verdict.{name}", standards=listed(standards))
        for name in ("fail", "inconclusive", "pass")
        if (standards := [_standard(report, part) for part in result.regimes if part.verdict == name])
    ]
    label = words("verdict.result", verdict=words(f"outcome.{result.verdict}").upper())
    return Paragraph((strong(f"{label} "), " ".join(sentences)), "verdict")


def _standard(report: PrintedReport, regime_result: RegimeResult) -> str:
    """A pass names the documents of its exemptions too, where they are not the standard itself."""
    standard = regime_result.regime.standard
    exempt = (each for each in report.assessed(regime_result).decided if each.method.kind != "measured")
    documents = [document for document in documents_of(exempt) if document != standard]
    if regime_result.verdict != "pass" or not documents:
        return standard
    is_whole = all(method.kind in ("exemption", "exclusion") for method in regime_result.methods)
    key = "verdict.by_exemption" if is_whole else "verdict.partly_by_exemption"
    return report.words(key, standard=standard, documents=listed(documents))


def build(report: PrintedReport) -> Section:
    return section(report, "conclusion", blocks(report))


def blocks(report: PrintedReport) -> list[Block]:
    regimes = report.result.regimes
    reasons = [
        Paragraph(
            (strong(f"{short_name(part.regime)}. ") if len(regimes) > 1 else "", " ".join(_reasons(report, part)))
        )
        for part in regimes
    ]
    # A letter has its few figures just above, and is too short to need them twice.
    summary = [] if report.is_letter else summary_blocks(report)
    return [Together([*summary, *reasons, verdict(report)])]


def _reasons(report: PrintedReport, regime_result: RegimeResult) -> Iterator[str]:
    words = report.words
    if not regime_result.rows:
        yield words("verdict.no_rows")
        return
    if not regime_result.mpe_applies:
        yield from _by_other_methods(report, regime_result)
    elif regime_result.decided_by_ratio:
        yield _worst_case(report, regime_result)
    if regime_result.needs_measured_field:
        yield words("conclusion.loop")
    over_cap = (
        each for each in report.result.findings if (each.code, each.regime) == ("over-cap", regime_result.regime.id)
    )
    if modes := "; ".join(finding.place.label for finding in over_cap):
        yield words("conclusion.over_cap", modes=modes)
    if regime_result.verdict == "inconclusive":
        yield words("conclusion.open")


def _by_other_methods(report: PrintedReport, regime_result: RegimeResult) -> Iterator[str]:
    words, part = report.words, regime_result.deciding
    assert part
    if part.outcome is None:
        is_group = isinstance(part, Group)
        label = part.place.label if isinstance(part, Group) else part.radiated.place.label
        yield words("conclusion.no_sum", radios=label) if is_group else words("conclusion.no_method", row=label)
    else:
        name, value, threshold = deciding_figures(report, part)
        figures = {"value": value, "threshold": threshold, "method": in_sentence(name)}
        yield words("conclusion.worst", worst_case=_label(report, part), **figures)
    if regime_result.verdict == "pass":
        yield from _reasons_of_pass(report, regime_result)
        return
    rows, groups = regime_result.rows, regime_result.groups
    failing = [row for row in rows if row.verdict == "fail"]
    unmeasured = [row for row in rows if row.is_close and not row.radiated.is_measured and not row.mpe_applies]
    has_open_row = any(row.verdict != "pass" for row in unmeasured)
    open_radios = {radio for group in groups if group.verdict == "inconclusive" for radio in group.radios}
    applies = {
        "measured_over": any(row.radiated.is_measured for row in failing),
        "density_over": any(row.mpe_applies for row in failing) or any(group.verdict == "fail" for group in groups),
        "sum_over": any(group.verdict == "inconclusive" for group in groups),
        "too_close": has_open_row,
        "too_close_together": not has_open_row and any(row.radiated.radio.name in open_radios for row in unmeasured),
    }
    yield from (words(f"conclusion.{name}") for name, is_so in applies.items() if is_so)


def _reasons_of_pass(report: PrintedReport, regime_result: RegimeResult) -> Iterator[str]:
    words, rows = report.words, regime_result.rows
    exempt = [each for each in report.assessed(regime_result).decided if each.method.kind != "measured"]
    has_limits = any(row.mpe_applies or row.radiated.is_measured for row in rows)
    if exempt:
        yield words(
            "conclusion.some_exempt" if has_limits else "conclusion.exempt", clause=listed(documents_of(exempt))
        )
    if regime_result.groups or has_limits:
        yield words("conclusion.sums_within" if regime_result.groups else "conclusion.all_within")


def _label(report: PrintedReport, part: Group | Row) -> str:
    if isinstance(part, Group):
        return report.words("conclusion.together", radios=part.place.label)
    return part.radiated.place.label


def _worst_case(report: PrintedReport, regime_result: RegimeResult) -> str:
    assert regime_result.worst
    case = _label(report, regime_result.worst)
    ratio = report.notation.summary_ratio(regime_result.ratio)
    if regime_result.verdict != "fail":
        return report.words("conclusion.within", worst_case=case, ratio=ratio)
    if regime_result.needs_measured_field:
        return report.words("conclusion.exceeds", worst_case=case, ratio=ratio)
    advised = display.advised_distance(regime_result.min_distance_cm or 0)
    return report.words("conclusion.over", worst_case=case, ratio=ratio, distance_cm=advised)
