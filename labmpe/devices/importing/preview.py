"""A table and its changes, put into words for the preview."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from labmpe.devices.importing.grid import grids
from labmpe.devices.importing.headers import Reading
from labmpe.devices.importing.proposal import Proposal
from labmpe.devices.importing.submission import ImportRequest
from labmpe.devices.importing.values import gain_text, reading_text, settings_text
from labmpe.exposure import Result, display
from labmpe.exposure.evaluation.schema import BODY_PART_NAMES, FCC_PROCEDURE_NAMES, SAR_KEYS
from labmpe.exposure.power.gain import RULES
from labmpe.exposure.result import Row
from labmpe.exposure.technologies import CELLULAR
from labmpe.tabular.files.decoding import ENCODINGS
from labmpe.tabular.ledger import column_letters
from labmpe.tabular.marked import marked_sheets
from labmpe.tabular.merge.merger import RowChange
from labmpe.tabular.readings.radios import mode_key
from labmpe.tabular.recheck import RecheckedRow
from labmpe.tabular.table import ImportedTable
from labmpe.tabular.use import suggestions
from labmpe.tabular.vocabulary.headings import UNREAD, Meaning

SHOWN_AT_FIRST = 300
_MAX_MODES_TO_MOVE = 200
_ORDER = {"replace": 0, "add": 1, "same": 2}

Data = Mapping[str, Any]


class Shown(NamedTuple):
    """A value, and the one that it replaces if that is another."""

    new: str
    old: str = ""


class UseField(NamedTuple):
    name: str
    label: str
    options: Iterable[tuple[str, str]]
    """The first is the default."""
    chosen: str | None


def table_context(reading: Reading, *, everything: bool) -> dict[str, Any]:
    table, ledger = reading.table, reading.table.ledger
    most = None if everything else SHOWN_AT_FIRST
    columns = [
        {
            "letter": column_letters(column.index),
            "column": column,
            "chosen": (chosen := ledger.choices.column_meanings.get(key, "")),
            "is_remembered": reading.remembered.get(key) is chosen,
            "shown": chosen
            or (Meaning.IGNORED if column.meaning is Meaning.UNKNOWN and column.reason else column.meaning),
            "is_used": column.meaning not in UNREAD,
        }
        for key, column in table.columns.items()
    ]
    return {
        "table": table,
        "columns": columns,
        "meanings": [(meaning.value, meaning.label) for meaning in Meaning],
        "encodings": ENCODINGS,
        "rules": RULES,
        "questions": [
            (one, one.answer and reading.remembered_answers.get(one.key) == one.answer)
            for one in ledger.questions.values()
        ],
        # An open question holds the later ones back. Their answers must not be lost meanwhile.
        "unasked": [
            found
            for found in ledger.choices.answers.items()
            if found[0] not in {*ledger.questions, "tables"} and ledger.obstacles()
        ],
        "open_questions": len(ledger.open_questions),
        "grids": (shown := grids(marked_sheets(table), most, {})),
        "bad_cells": list(ledger.bad_cells)[:most],
        "notes": list(ledger.notes)[:most],
        "is_long": max(map(len, (table.rows, ledger.bad_cells, ledger.notes))) > SHOWN_AT_FIRST
        or any(grid["left_out"] for grid in shown),
        "shown_at_first": SHOWN_AT_FIRST,
        "has_chain_gains": any(len(row.chain_gains) > 1 and not row.is_beamforming for row in table.rows)
        and not any(key.startswith("gain:") for key in ledger.questions),
    }


def changes_context(proposal: Proposal, *, everything: bool) -> dict[str, Any]:
    """Replaced rows come first, since they are the ones to check."""
    merged, result = proposal.merged, proposal.result
    if not merged or not result:
        return {}
    radiated_powers = {radiated.place.path: radiated for radiated in result.radiated_powers}
    placed = sorted(zip(merged.changes, merged.paths, strict=True), key=lambda pair: _ORDER[pair[0].action])
    unfinished = [change for change, path in placed if path not in radiated_powers]
    # A module's table often has no gain, since the highest gain is what its maker wants to know.
    open_gains = [
        one for one in unfinished if one.row.technology == CELLULAR and one.lacks_gain and not one.lacks_frequency
    ]
    decided = {} if result.governing.mpe_applies else {row.radiated.place.path: row for row in result.governing.rows}
    shown = placed if everything else placed[:SHOWN_AT_FIRST]
    rows: list[Data] = [
        describe(change)
        | {"radiated": radiated_powers.get(path), "outcome": decided[path].outcome if path in decided else None}
        for change, path in shown
    ]
    submission = None if proposal.into else proposal.submission
    return {
        "rows": rows,
        **use_context(proposal.reading.table if proposal.reading else None, result, submission),
        "has_outcomes": any(row["outcome"] for row in rows),
        "has_powers": any(not change.row.measured for change in merged.changes),
        "has_measured": any(change.row.measured for change in merged.changes),
        "open_gains": len(open_gains) if len(open_gains) == len(unfinished) else 0,
        "mixed": [finding.message for finding in result.findings if finding.code == "mixed-technologies"],
        **_radios_context(proposal),
        "has_settings": any(row["settings"].new or row["settings"].old for row in rows),
        "unfinished": len(unfinished),
        "lacks_band": any(change.lacks_frequency for change in unfinished),
        "lacks_gain": any(change.lacks_gain for change in unfinished),
    }


def use_context(table: ImportedTable | None, result: Result | None, submission: ImportRequest | None) -> dict[str, Any]:
    """With a submission, the page offers the procedure and the body part, wherever they could matter."""
    found = suggestions(table, result.evaluation) if table and result else []
    matters = bool(found) or bool(result and any(map(_depends_on_use, result.governing.rows)))
    fields = []
    if submission and (matters or submission.fcc_procedure or submission.body_part):
        fields = [
            UseField(
                "fcc_procedure", "FCC procedure under 20 cm", FCC_PROCEDURE_NAMES.items(), submission.fcc_procedure
            ),
            UseField("body_part", "Body part", BODY_PART_NAMES.items(), submission.body_part),
        ]
    cause = _cause(result) if result and table and len(result.radiated_powers) >= len(table.rows) else ""
    return {"suggestions": found, "use_fields": fields, "cause": cause}


def _depends_on_use(row: Row) -> bool:
    measurement = row.radiated.measurement
    if measurement and measurement.measured_keys:
        return measurement.measured_keys[0] in SAR_KEYS
    return row.is_close


def _cause(result: Result) -> str:
    """Why it is inconclusive, where its figures do not show that."""
    outcome = result.governing.outcome
    if result.verdict != "inconclusive" or (outcome and outcome.usage > 1):
        return ""
    return next((finding.message for finding in result.findings if finding.severity == "error"), "")


def _radios_context(proposal: Proposal) -> dict[str, Any]:
    """The radios as the table was read, each with its modes and where the engineer has put them."""
    assert proposal.merged
    chosen, changes = proposal.submission.choices.radios, proposal.merged.changes
    modes: dict[str, dict[str, RowChange]] = {}
    for change in changes:
        modes.setdefault(change.row.default_radio or change.row.radio, {}).setdefault(mode_key(change.row), change)
    can_move = sum(map(len, modes.values())) <= _MAX_MODES_TO_MOVE
    radios = [
        {
            "name": name,
            "chosen": chosen.get(name, ""),
            "goes_to": []
            if chosen.get(name)
            else list({change.radio for key, change in found.items() if not chosen.get(key)} - {name}),
            "modes": [
                {"key": key, "name": change.mode["name"], "chosen": chosen.get(key, "")}
                for key, change in found.items()
            ],
        }
        for name, found in list(modes.items())[:_MAX_MODES_TO_MOVE]
    ]
    names = dict.fromkeys(radio.name for radio in proposal.merged.evaluation.radios) | dict.fromkeys(chosen.values())
    return {"radios": radios, "radio_names": list(names), "can_move_modes": can_move}


def describe(change: RowChange) -> dict[str, Any]:
    mode, old_mode, row = change.mode, change.old_mode if change.old_measurement else None, change.row
    band = mode.get("band_mhz") if row.band or change.old_mode else None
    return {
        "action": change.action,
        "place": row.place,
        "radio": change.radio,
        "mode": mode["name"],
        "configuration": mode.get("configuration", ""),
        "channel": change.measurement.get("channel", ""),
        "mhz": display.span(band) if band and not row.mhz else display.given(change.measurement.get("mhz")),
        "reading": _shown(reading_text(change.measurement), reading_text(change.old_measurement or {})),
        "gain": _shown(gain_text(mode), gain_text(old_mode or {})),
        "settings": _shown(settings_text(mode), settings_text(old_mode or {})),
    }


def describe_comparison(compared: RecheckedRow) -> dict[str, Any]:
    """Our figure is given to as many decimals as the printed one, and to three figures at least."""
    ours = compared.ours
    printed, figure = compared.figures or (compared.printed_mw_cm2, ours.density_mw_cm2 if ours else None)
    places = min(max(-int(printed.as_tuple().exponent), 0), 8) if printed else 4
    return describe(compared.change) | {
        "compared": compared,
        "printed": printed,
        "ours": display.significant(figure, places, digits=3),
        "outcome": ours.outcome if ours and compared.change.row.span else None,
    }


def _shown(new: str, old: str) -> Shown:
    return Shown(new, "" if old == new else old)
