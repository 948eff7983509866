"""How a table's gains apply to its chains, and what its EIRP and density columns say about that."""

import math
import re
from collections import defaultdict
from decimal import Decimal

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.quantities import TOLERANCE
from labmpe.exposure.physics import DIPOLE_GAIN_DB, to_db
from labmpe.exposure.power.gain import RULES
from labmpe.messages import say
from labmpe.tabular.columns.numbers import meaning_options
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM
from labmpe.tabular.ledger import COLUMN_QUESTION, Ledger
from labmpe.tabular.readings.chains import exact_count
from labmpe.tabular.readings.cross_checks import highest_eirp_dbm
from labmpe.tabular.readings.row import Row
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import Meaning
from labmpe.tabular.vocabulary.words import WordRole

DECLARED = "declared"
_AGREES_WITHIN_DB = 0.11
"""Three figures, each rounded to a tenth, seldom differ by more."""


def settle_gains(rows: list[Row], ledger: Ledger) -> None:
    """Leaves each row with `gain_dbi`, directional and before cable loss, or with `chain_gains` and their rule."""
    choices = ledger.choices
    in_doubt: dict[tuple[str, bool], list[Row]] = defaultdict(list)
    for row in rows:
        if not row.has_gain and not row.measured:
            row.gain_dbi, row.gain_source = choices.gain_dbi, ""
        if row.array_gain_db is not None and row.has_gain and not row.gain_is_directional:
            highest = max(row.chain_gains.values()) if row.gain_dbi is None else row.gain_dbi
            row.gain_dbi, row.chain_gains, row.gain_is_directional = highest + row.array_gain_db, {}, True
        elif row.chain_gains:
            row.gain_rule = (
                "beamforming"
                if row.is_beamforming
                else choices.gain_rule
                if choices.gain_rule in RULES
                else "correlated"
            )
            if len(row.chain_gains) > 1 and not choices.gain_rule and not row.is_beamforming:
                ledger.note("", say("table-readings.default-gain-rule"))
        elif _may_be_of_each_antenna(row):
            in_doubt[row.gain_source, row.is_beamforming].append(row)
    for (source, is_beamforming), doubtful in in_doubt.items():
        if (rule := _rule(source, doubtful, ledger, is_beamforming=is_beamforming)) in RULES:
            for row in doubtful:
                _spread(
                    row, rule, exact_count(row, ledger) if rule not in ("uncorrelated", "highest", "cdd") else row.count
                )
    for row in rows:
        _reach_top_eirp(row, ledger)
        _doubt_unknown_power(row, ledger)


def _may_be_of_each_antenna(row: Row) -> bool:
    has_chains = row.count > 1 or (row.is_beamforming and not row.chains and not row.chain_count)
    return has_chains and bool(row.gain_source) and not row.gain_is_directional and row.top_dbm is not None


def _doubt_unknown_power(row: Row, ledger: Ledger) -> None:
    """A power under an unknown heading is taken as conducted. Below a dipole's gain, an ERP would give more."""
    column, gain = row.power_column, row.net_gain_dbi
    if not column or column.meaning is not Meaning.TOTAL or column.is_understood or column.has(WordRole.POWER):
        return
    if gain is not None and gain < DIPOLE_GAIN_DB and row.radiated_dbm is None:
        text, offered = (
            say("table-readings.which-power", heading=quote(column.heading)),
            (Meaning.TOTAL, Meaning.EIRP, Meaning.ERP),
        )
        ledger.ask(COLUMN_QUESTION + column.key, text, meaning_options(*offered), row.spot)


def _reach_top_eirp(row: Row, ledger: Ledger) -> None:
    """Where a tune-up EIRP is all that the table says of tune-up, the way up to it is the tolerance."""
    if row.top_eirp_dbm is None or row.target_dbm is not None or row.tolerance_db is not None:
        return
    if (ours := highest_eirp_dbm(row)) is None:
        row.eirp_dbm = row.top_eirp_dbm
    elif (gap := units.rounded_db(float(row.top_eirp_dbm) - ours)) not in TOLERANCE and gap > 0:
        ledger.refuse(row.place, say("table-readings.tune-up-eirp-too-high", db=display.db(float(gap))), row.spot)
    elif gap > Decimal("0.01"):
        row.tolerance_db, row.includes_tolerance = gap, True


def _rule(source: str, rows: list[Row], ledger: Ledger, *, is_beamforming: bool) -> str | None:
    chosen = ledger.choices.gain_rule
    if not chosen and _shown_directional(rows, float(ledger.choices.distance_cm or USUAL_DISTANCE_CM)):
        ledger.note("", say("table-readings.shown-directional", source=quote(source)))
        return DECLARED
    if is_beamforming and chosen != DECLARED:
        return "beamforming"
    text = say("table-readings.directional-or-each", source=quote(source))
    remedy = say("table-readings.give-gain-rule", declared=DECLARED, rules=", ".join(RULES))
    options = {DECLARED: "It is the directional gain of all chains together"}
    options |= {rule: say("table-readings.gain-of-each-antenna", use=about.use) for rule, about in RULES.items()}
    return chosen or ledger.ask(f"gain:{source}", text, options, rows[0].spot, remedy=remedy)


def _shown_directional(rows: list[Row], distance_cm: float) -> bool:
    """Most rows must agree, since old reports have slips, and none may look as if array gain had been added."""
    agreeing = checked = 0
    for row in rows:
        array_db = to_db(max(row.count, 2))
        for stated_dbm, slack_db in _stated_eirps(row, distance_cm)[:1]:
            gaps = [stated_dbm - ours for ours in _our_eirps(row)]
            agrees = slack_db < array_db / 3 and any(abs(gap) <= slack_db for gap in gaps)
            added = any(abs(gap - array_db) <= slack_db for gap in gaps)
            if added and slack_db < array_db / 3:
                return False
            checked, agreeing = checked + 1, agreeing + agrees
    return 2 * agreeing > checked


def _stated_eirps(row: Row, distance_cm: float) -> list[tuple[float, float]]:
    """The EIRP according to each derived column, with the slack that its rounding leaves."""
    found = [] if row.radiated_dbm is None else [(row.radiated_dbm, _AGREES_WITHIN_DB)]
    if (density := row.stated_mw_cm2) and float(density):
        last_digit = float(Decimal(1).scaleb(int(density.as_tuple().exponent)) / density)
        area_cm2 = 4 * math.pi * float(row.distance_cm or distance_cm) ** 2
        found.append((to_db(float(density) * area_cm2), _AGREES_WITHIN_DB + to_db(1 + last_digit / 2)))
    return found


def _our_eirps(row: Row) -> list[float]:
    """What a lab may have printed as EIRP: from the reading or the tune-up, with or without the duty cycle."""
    gain_dbi, duty_db = row.net_gain_dbi or 0, to_db(float(row.duty_cycle_percent or 100) / 100)
    powers = [power for power in (row.conducted_dbm, row.top_dbm) if power is not None]
    return [power + gain_dbi + duty for power in powers for duty in (0, duty_db)]


def _spread(row: Row, rule: str, count: int) -> None:
    assert row.gain_dbi is not None
    labelled = [name.strip()[:80] for name in re.split("[+&]", row.antenna)]
    is_named = len(set(labelled) - {""}) == len(labelled) == count
    names = row.chains or (labelled if is_named else [f"Chain {n + 1}" for n in range(count)])
    row.chain_gains, row.gain_rule, row.gain_dbi = dict.fromkeys(names, row.gain_dbi), rule, None
