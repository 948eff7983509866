"""The far-field formula, in the four ways in which labs write it."""

from reports.documents.model import Block, Equation, Facts, Paragraph, Section
from reports.documents.model.text import typeset
from reports.documents.sections import classification
from reports.documents.sections.section import section
from reports.documents.tables.report import PrintedReport

_FIELD = r"*E* = \frac{\sqrt{30 × *P* × *G*}}{*d*}"
_GAP = "    "


def _section(report: PrintedReport, formula: list[Block]) -> Section:
    """The formula prints only if MPE judges a row. A device that is close to the body is always classified."""
    if not report.is_close or classification.ID in report.settings.sections:
        return section(report, "method", formula if report.uses_mpe else [])
    if not report.uses_mpe:
        return classification.build(report)
    return section(report, "method", [*classification.build(report).blocks, *formula])


def _lead(report: PrintedReport, key: str) -> list[Block]:
    return [Paragraph(text, "lead-in")] if (text := report.words(key)) else []


def _pair(report: PrintedReport, first: str, second: str) -> Equation:
    return Equation((typeset(first), f"{_GAP}{report.words('symbol.and')}{_GAP}", typeset(second)))


def _symbols(report: PrintedReport, meanings: dict[str, str]) -> Facts:
    return Facts([(typeset(symbol), report.words(f"symbol.{name}")) for symbol, name in meanings.items()], "=")


def from_the_field(report: PrintedReport) -> Section:
    combined = typeset(r"*Pd* = \frac{30 × *P* × *G*}{377 × *d*^{2}} = \frac{EIRP}{4π × *d*^{2}}")
    blocks = [
        *_lead(report, "method.field_and_density"),
        _pair(report, _FIELD, r"*Pd* = \frac{*E*^{2}}{377}"),
        _symbols(report, {"*E*": "field", "*P*": "power_w", "*G*": "gain", "*d*": "distance_m", "*Pd*": "density_w"}),
        *_lead(report, "method.combined"),
        Equation(combined),
    ]
    return _section(report, blocks)


def on_one_line(report: PrintedReport) -> Section:
    equation = Equation(typeset("*Pd* = (*P*_{out} × *G*) / (4 × π × *r*^{2})"))
    symbols = {"*Pd*": "density_mw", "*P*_{out}": "power_mw", "*G*": "gain", "*r*": "distance_cm"}
    return _section(report, [equation, _symbols(report, symbols)])


def with_its_inverse(report: PrintedReport) -> Section:
    blocks = [
        *_lead(report, "method.density_and_distance"),
        _pair(report, r"*S* = \frac{*P* × *G*}{4π × *R*^{2}}", r"*R* = \sqrt{\frac{*P* × *G*}{4π × *S*}}"),
        _symbols(report, {"*S*": "density_mw", "*P*": "power_mw", "*G*": "gain", "*R*": "distance_cm"}),
    ]
    return _section(report, blocks)


def derived(report: PrintedReport) -> Section:
    combined = (
        r"*S* = \frac{30 × *P* × *G*}{120π × *d*^{2}} = \frac{EIRP}{4π × *d*^{2}} ≈ 0.0796 × \frac{*P* × *G*}{*d*^{2}}"
    )
    blocks: list[Block] = [
        Paragraph(report.words.typeset("method.derive_field"), "lead-in"),
        _pair(report, _FIELD, r"*S* = \frac{*E*^{2}}{120π}"),
        Paragraph(report.words.typeset("method.derive_density"), "lead-in"),
        Equation(typeset(combined)),
        Paragraph(report.words.typeset("method.derive_units")),
    ]
    return _section(report, blocks)
