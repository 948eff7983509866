"""The calculated cells of a row in the measurements grid, and their headings."""

from html import escape

from labmpe.devices.decisions import bar, css_class, decision_of
from labmpe.devices.workbench.columns import Columns
from labmpe.devices.workbench.state import WorkbenchState
from labmpe.exposure import display
from labmpe.exposure.result import Row

GridHeading = tuple[str, str, str]
"""The class, the name and the unit of a column."""


def figure_headings(workbench: WorkbenchState, columns: Columns) -> list[GridHeading]:
    headings = [("power", "Evaluated", "dBm"), ("", "Gain", "dBi"), ("", "EIRP", "dBm")] if columns.has_power else []
    if columns.by_method:
        return headings + [("method", each.regime.name, "value and threshold") for each in workbench.regimes]
    unit = workbench.shown.regime.density_unit
    return [
        *headings,
        ("wide", "S", unit),
        ("wide", "Limit", unit),
        *(("ratio", "Ratio", each.regime.name) for each in workbench.regimes),
        ("exemption", "Exemption", workbench.shown.regime.name),
    ]


def figure_cells(workbench: WorkbenchState, columns: Columns, by_regime: dict[str, Row]) -> str:
    texts = dict.fromkeys(("power", "gain", "eirp") if columns.has_power else (), "")
    if by_regime and not (radiated := next(iter(by_regime.values())).radiated).is_measured:
        texts["power"], texts["gain"] = display.db(radiated.power_dbm), display.db(radiated.gain_dbi)
        texts["eirp"] = display.db(radiated.eirp_dbm)
    rows = [(each.regime.id, by_regime.get(each.regime.id)) for each in workbench.regimes]
    if columns.by_method:
        return _plain_cells(texts) + "".join(_method_cell(regime, row) for regime, row in rows)

    texts["density"] = texts["limit"] = ""
    shown = by_regime.get(workbench.shown.regime.id)
    if shown and shown.limit and shown.density_mw_cm2 is not None:
        scale = workbench.shown.regime.units_per_mw_cm2
        texts["density"] = display.density(shown.density_mw_cm2 * scale)
        texts["limit"] = display.density(shown.limit.mw_cm2 * scale)
    exempt = exemption.method.name if shown and (exemption := shown.exempted_by) else ""
    ratios = "".join(_ratio_cell(regime, row) for regime, row in rows)
    return f'{_plain_cells(texts)}{ratios}<td data-w="exemption">{exempt}</td>'


def _plain_cells(texts: dict[str, str]) -> str:
    return "".join(f'<td data-w="{name}"{" data-long" * (len(text) > 8)}>{text}</td>' for name, text in texts.items())


def _ratio_cell(regime: str, row: Row | None) -> str:
    if row is None:
        return f'<td data-w="ratio" data-regime="{regime}"></td>'
    text = display.ratio(row.ratio)
    looks = f'class="{css_class(row.verdict, row.ratio)}" data-bar="{bar(row.ratio)}"{" data-long" * (len(text) > 5)}'
    return f'<td data-w="ratio" data-regime="{regime}" {looks}>{text}</td>'


def _method_cell(regime: str, row: Row | None) -> str:
    if row is None:
        return f'<td data-w="method" data-regime="{regime}"></td>'
    decision = decision_of(row)
    notes = (decision.method, decision.margin, decision.exclusion)
    lines = "".join(f" <small>{escape(note)}</small>" for note in notes if note)
    looks = f'class="{css_class(row.verdict, decision.usage)}" data-bar="{bar(decision.usage)}"'
    return f'<td data-w="method" data-regime="{regime}" {looks}>{decision.figures or display.NOTHING}{lines}</td>'
