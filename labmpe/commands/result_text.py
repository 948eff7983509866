"""The parts of a result as `labmpe evaluate` prints them."""

from collections.abc import Iterator

from labmpe.commands.columns import aligned
from labmpe.exposure import display
from labmpe.exposure.advice.max_gain import GainTable
from labmpe.exposure.advice.remedies import Remedy
from labmpe.exposure.display import NOTHING
from labmpe.exposure.evaluation.schema import Mode
from labmpe.exposure.methods.assessment import Outcome
from labmpe.exposure.result import Group, RegimeResult, Row
from labmpe.messages import say

MAX_MODES_PRINTED = 10

Column = tuple[str, str]
"""A heading and its unit."""

_ROW_COLUMNS = [("Radio", ""), ("Mode", ""), ("MHz", ""), ("Power", "dBm"), ("Gain", "dBi"), ("EIRP", "dBm")]
_ROW_COLUMNS += [("Distance", "cm")]
_METHOD, _VALUE, _THRESHOLD, _UNIT = ("Method", ""), ("Value", ""), ("Threshold", ""), ("Unit", "")
_EXCLUSION_COLUMNS = [("Exclusion", "value"), ("Rounded", "value"), ("Highest", "value")]
_MARGIN, _SHARE, _VERDICT = ("Margin", "dB"), ("Share", ""), ("Verdict", "")


def regime_text(regime_result: RegimeResult) -> str:
    regime, rows = regime_result.regime, regime_result.rows
    name = regime.name if regime.name == regime.standard else f"{regime.name} ({regime.standard})"
    title = f"{name}: {regime_result.verdict.upper()}"
    if not rows:
        return f"{title}\n{say('commands.result.no-rows')}"
    is_far_field = regime_result.mpe_applies and not regime_result.is_close
    lines = [title, _far_field_table(regime_result) if is_far_field else _method_table(regime_result)]
    lines += [*_evidence(rows), *map(_group, regime_result.groups)]
    if regime_result.needs_measured_field:
        lines.append(
            say("commands.result.loop-ratio", ratio=display.ratio(regime_result.ratio))
            if is_far_field
            else say("commands.result.loop-margins")
        )
    elif is_far_field and regime_result.min_distance_cm:
        lines.append(
            say(
                "commands.result.highest-ratio",
                ratio=display.ratio(regime_result.ratio),
                reached_cm=display.distance(regime_result.min_distance_cm),
                advised_cm=display.advised_distance(regime_result.min_distance_cm),
            )
        )
    elif outcome := regime_result.outcome:
        lines.append(say("commands.result.worst-case", place=outcome.place.label, figures=_figures(outcome)))
    return "\n".join(lines)


def _table(columns: list[Column], lines: list[list[str]], *, text_columns: int = 2) -> str:
    return aligned([*zip(*columns, strict=True), *lines], text_columns=text_columns)


def _mode_name(mode: Mode) -> str:
    return f"{mode.name} ({mode.configuration})" if mode.configuration else mode.name


def _row_cells(row: Row) -> list[str]:
    """Under `_ROW_COLUMNS`."""
    radiated = row.radiated
    return [
        radiated.radio.name,
        _mode_name(radiated.mode),
        display.given(radiated.mhz) if radiated.mhz else display.span(radiated.band),
        *map(display.db, (radiated.power_dbm, radiated.gain_dbi, radiated.eirp_dbm)),
        display.given(row.distance_cm),
    ]


def _far_field_table(regime_result: RegimeResult) -> str:
    unit, scale = regime_result.regime.density_unit, regime_result.regime.units_per_mw_cm2
    lines = [
        [
            *_row_cells(row),
            display.density(row.density_mw_cm2 and row.density_mw_cm2 * scale),
            display.density(row.limit.mw_cm2 * scale if row.limit else None),
            display.ratio(row.ratio),
            exemption.method.name if (exemption := row.exempted_by) else NOTHING,
            row.verdict,
        ]
        for row in regime_result.rows
    ]
    return _table([*_ROW_COLUMNS, ("S", unit), ("Limit", unit), ("Ratio", ""), ("Exemption", ""), _VERDICT], lines)


def _method_table(regime_result: RegimeResult) -> str:
    """Each row has the figures of the method that decides it."""
    rows = regime_result.rows
    figures = list(map(_method_cells, rows))
    columns = [_METHOD, _VALUE, _THRESHOLD, _UNIT]
    columns += [column for column in _EXCLUSION_COLUMNS if any(column in cells for cells in figures)]
    columns += [_MARGIN, _SHARE, _VERDICT] if regime_result.groups else [_MARGIN, _VERDICT]
    lines = [
        [*_row_cells(row), *(cells.get(column, NOTHING) for column in columns)]
        for row, cells in zip(rows, figures, strict=True)
    ]
    return _table([*_ROW_COLUMNS, *columns], lines)


def _method_cells(row: Row) -> dict[Column, str]:
    cells: dict[Column, str] = {_SHARE: display.ratio(row.share), _VERDICT: row.verdict}
    if (assessment := row.decided_by) is None:
        return cells
    outcome = assessment.outcome
    cells |= {_METHOD: outcome.name, _VALUE: outcome.value_text, _THRESHOLD: outcome.threshold_text}
    if assessment.exclusion:
        cells |= zip(_EXCLUSION_COLUMNS, map(display.fixed, assessment.exclusion, (3, 1, 1)), strict=True)
    return cells | {_UNIT: outcome.unit, _MARGIN: outcome.margin_text}


def _evidence(rows: list[Row]) -> list[str]:
    measured = (row.radiated for row in rows if row.radiated.is_measured and row.radiated.mode.evidence)
    found = dict.fromkeys((each.place.of_mode().label, each.mode.evidence) for each in measured)
    return [say("commands.result.evidence", mode=mode, evidence=evidence) for mode, evidence in found]


def _group(group: Group) -> str:
    if group.mpe_applies:
        figures = display.ratio(group.ratio)
    elif outcome := group.outcome:
        figures = _figures(outcome)
    else:
        return say("commands.result.group-without-sum", radios=group.place.label, verdict=group.verdict)
    return say("commands.result.group", radios=group.place.label, figures=figures, verdict=group.verdict)


def _figures(outcome: Outcome) -> str:
    remark = f" ({outcome.remark})" if outcome.remark else ""
    margin = [] if outcome.margin_db is None else [say("commands.result.margin", db=outcome.margin_text)]
    return ", ".join([outcome.name, f"{outcome.text}{remark}", *margin])


def remedy_text(remedy: Remedy) -> str:
    sentences = filter(None, (f"{remedy.aim}, {remedy.label}:", remedy.distance_text, remedy.modes_text))
    lines = [" ".join(sentences), *(f"  {mode.label}: {mode.text}" for mode in remedy.modes[:MAX_MODES_PRINTED])]
    if (more := len(remedy.modes) - MAX_MODES_PRINTED) > 0:
        lines.append(f"  {say('commands.more', more=more)}")
    return "\n".join([*lines, *(f"  {way.text}" for way in remedy.other_ways)])


def gains_text(table: GainTable) -> str:
    if not table.lines:
        return say("commands.result.no-maximum-gain")
    columns = [("Radio", ""), ("Mode", ""), ("Standard", ""), ("MHz", ""), ("Power", "dBm"), _METHOD]
    columns += [("By exposure", "dBi"), ("Cap", "dBm"), ("By cap", "dBi"), ("Maximum", "dBi")]
    columns += [("All markets", "dBi")] if len(table.regimes) > 1 else []
    lines = [cells[: len(columns)] for cells in _gain_lines(table)]
    reasons = (
        f"{line.place.label}, {regime.name}: {gain.reason}"
        for line in table.lines
        for regime in table.regimes
        if (gain := line.markets.get(regime.id)) and gain.reason
    )
    title = "Maximum antenna gain, with the other radios counted"
    return "\n".join([title, _table(columns, lines, text_columns=3), *reasons])


def _gain_lines(table: GainTable) -> Iterator[list[str]]:
    for line in table.lines:
        assert line.place.mode
        for regime in (regime for regime in table.regimes if regime.id in line.markets):
            gain = line.markets[regime.id]
            yield [
                *(line.place.radio.name, _mode_name(line.place.mode), regime.name, display.span(line.band)),
                *(display.db(line.power_dbm), gain.method or NOTHING, display.db_down(gain.by_exposure_dbi)),
                display.db(None if gain.by_cap_dbi is None else line.cap_dbm),
                *map(display.db_down, (gain.by_cap_dbi, gain.allowed_dbi)),
                display.given(line.allowed_dbi),
            ]
