"""Measured rows that belong together: the E and H of one position, the axes of one field, the chains of one SAR."""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.physics import electric_field_v_m
from labmpe.exposure.technologies import WIFI
from labmpe.messages import say
from labmpe.tabular.ledger import Ledger
from labmpe.tabular.readings.distances import TEST_SITES_CM
from labmpe.tabular.readings.row import Row
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import chain_in, without_chain
from labmpe.tabular.vocabulary.terms import bare_position
from labmpe.tabular.vocabulary.words import WordRole, read_words

_AXIS = re.compile(r"(?<![a-z])[xyz](?![a-z])")
_SUMS = (WordRole.TOTAL, WordRole.MIMO)


def settle_positions(rows: list[Row], ledger: Ledger) -> list[Row]:
    measured = [row for row in rows if row.measured]
    for step in (_add_axes, _add_chains, _pair_quantities):
        step([row for row in measured if not row.joined_into], ledger)
    for row in measured:
        if not row.joined_into:
            _doubt_distance(row, ledger)
    return [row for row in rows if not (row.measured and row.joined_into)]


def _grouped(rows: list[Row], name: Callable[[Row], object]) -> list[list[Row]]:
    groups: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        groups[name(row), row.radio, row.section, row.channel, row.span, row.distance_cm, row.has_sar].append(row)
    return [found for found in groups.values() if len(found) > 1]


def _pair_quantities(rows: list[Row], ledger: Ledger) -> None:
    """Where a position comes several times, its first E goes with its first H, and so on."""
    for found in _grouped(rows, lambda row: (row.mode, row.antenna, bare_position(row.position))):
        waiting: dict[frozenset[str], list[Row]] = defaultdict(list)
        for row in found:
            partners = next((kept for keys, kept in waiting.items() if kept and keys.isdisjoint(row.measured)), None)
            if partners:
                row.joined_into = partners.pop(0)
                row.joined_into.measured |= row.measured
                row.joined_into.is_scaled &= row.is_scaled
            else:
                waiting[frozenset(row.measured)].append(row)


def _add_axes(rows: list[Row], ledger: Ledger) -> None:
    """A field is the root of the sum of the squares of its components. X, Y and Z may also be ways to hold a device."""
    with_axis = [row for row in rows if not row.has_sar and _AXIS.search(units.plain(row.position))]
    totals = (
        {row.block for row in rows if row not in with_axis and read_words(row.position).has(*_SUMS)}
        if with_axis
        else ()
    )

    def name(row: Row) -> object:
        return row.block, row.mode, bare_position(_AXIS.sub("", units.plain(row.position))), *row.measured

    for found in _grouped([row for row in with_axis if row.block not in totals], name):
        text = say("table-measured.axes")
        options = {"components": "Yes: combine them", "apart": "No: each is a whole field"}
        if ledger.ask("axes", text, options, *(row.spot for row in found)) == "components":
            _combine(found, lambda row: _AXIS.findall(units.plain(row.position))[0], lambda parts: math.hypot(*parts))
            found[0].position = re.sub(r"(?i)(?<![a-z])[xyz](?![a-z])", "X, Y and Z", found[0].position)


def _add_chains(rows: list[Row], ledger: Ledger) -> None:
    def chain(row: Row) -> str:
        return chain_in(
            units.plain(f"{row.antenna if len(row.antenna) > 2 else f'ant {row.antenna}'} ; {row.position}")
        )

    def name(row: Row) -> object:
        return row.mode, bare_position(without_chain(row.position)), *row.measured

    def is_sum(row: Row) -> bool:
        return bool(re.search("[+&]", row.antenna + row.position)) or read_words(row.antenna + row.position).has(*_SUMS)

    summed = {(row.block, row.mode) for row in rows if is_sum(row)}
    may_add = [
        row
        for row in rows
        if row.has_sar and chain(row) and (row.block, row.mode) not in summed
        if row.count > 1 or (row.technology in ("", WIFI) and row.chain_count != 1)
    ]
    for found in _grouped(may_add, name):
        if len(set(map(chain, found))) > 1:
            mode = found[0].mode
            text = (
                say("table-measured.sar-per-antenna-of-mode", mode=quote(mode))
                if mode
                else say("table-measured.sar-per-antenna")
            )
            options = {"together": "Together: add them up", "apart": "One at a time"}
            if ledger.ask("sar-chains", text, options, *(row.spot for row in found)) == "together":
                _combine(found, chain, sum)
                found[0].antenna = "All antennas"
                found[0].position = without_chain(found[0].position).strip(", ").capitalize()


def _combine(rows: list[Row], part_of: Callable[[Row], str], add: Callable[[list[float]], float]) -> None:
    """Into the first. Of two rows for one part, the higher counts."""
    first = rows[0]
    for key in first.measured:
        parts = {part_of(row): float(row.measured[key]) for row in sorted(rows, key=lambda row: row.measured[key])}
        first.measured[key] = units.rounded_up(Decimal(f"{add(list(parts.values())):.10g}"))
    for row in rows[1:]:
        row.joined_into = first


def _doubt_distance(row: Row, ledger: Ledger) -> None:
    """A measured value says nothing of a shorter distance than its own."""
    if (cm := row.distance_cm) is None:
        if row.may_be_of_a_site and not row.position:
            options = {"separation": "At the separation distance", "3": "At a test site, at 3 m", "10": "At 10 m"}
            answer = ledger.ask("field-site", say("table-measured.field-without-distance"), options, row.spot)
            if answer and answer != "separation":
                _make_radiated(row, Decimal(answer))
        return
    if cm >= min(TEST_SITES_CM) and not row.has_sar:
        text = say("table-measured.field-at-test-site", metres=display.given(cm / 100))
        options = {
            "separation": "Yes: people stay that far away",
            "site": "No, it is a test site's distance: calculate the EIRP",
        }
        if (answer := ledger.ask("field-distance", text, options, row.spot)) == "site":
            _make_radiated(row, cm / 100)
        if answer != "separation":
            return
    if (given := ledger.choices.distance_cm) and given < cm:
        text = say("table-measured.measured-farther", measured_cm=display.given(cm), given_cm=display.given(given))
        options = {"holds": say("table-measured.table-distance-is-wrong", cm=display.given(given))}
        ledger.ask("measured-farther", text, options, row.spot, remedy=say("table-measured.leave-distance-out"))


def _make_radiated(row: Row, distance_m: Decimal) -> None:
    v_m = max(electric_field_v_m(row.plane_wave_mw_cm2), 1e-8)
    row.field_dbuv_m, row.field_distance_m = units.rounded_db(20 * math.log10(v_m) + 120), distance_m
    row.measured, row.distance_cm = {}, None
