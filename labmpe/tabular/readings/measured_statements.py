"""What titles and notes say of measured rows, and what may not be in their values."""

import re
from decimal import Decimal

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.evaluation.numbers import meanings
from labmpe.exposure.physics import to_db
from labmpe.messages import say
from labmpe.tabular.columns.measured import NEAR_FIELD_BELOW_MHZ
from labmpe.tabular.ledger import Fate, Ledger
from labmpe.tabular.readings.measured import FINAL
from labmpe.tabular.readings.measured_distances import settle_distances
from labmpe.tabular.readings.notes import Texts
from labmpe.tabular.readings.reach import Nearness, Reach, scope_of
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.scaling import ask_if_scaled
from labmpe.tabular.readings.statements import Statement
from labmpe.tabular.readings.weighing import Weigher
from labmpe.tabular.vocabulary.figures import Kind
from labmpe.tabular.vocabulary.terms import Term, masses_in, says
from labmpe.tabular.vocabulary.words import WordRole

_KEYS = {Kind.ELECTRIC: ("e_v_m",), Kind.MAGNETIC: ("h_a_m",), Kind.SAR: ("sar_1g_w_kg", "sar_10g_w_kg")}
_SLACK = Decimal("1.01")
_SLACK_DB = 0.05
_FACTOR = re.compile(r"(?<![\d.,])[1-9](?:[.,]\d{1,3})?(?=[.,;)]? *$|[,;)] |\.? [a-z]{2})")


def split_reaches(reaches: list[Reach]) -> tuple[list[Reach], list[Reach]]:
    """Those of the rows with a power, and those of the measured rows."""
    of_powers, of_measured = [], []
    for reach in reaches:
        measured = [row for row in reach.rows if row.measured]
        others = [row for row in reach.rows if not row.measured] if measured else reach.rows
        if measured and reach.nearness is not Nearness.OF_OTHER_ROWS:
            of_measured.append(reach._replace(rows=measured))
        if not measured or (others and reach.statement.figure.kind not in _KEYS):
            of_powers.append(reach._replace(rows=others))
    return of_powers, of_measured


def apply_to_measured(reaches: list[Reach], weigher: Weigher) -> None:
    settle_distances([reach for reach in reaches if reach.statement.figure.kind is Kind.DISTANCE], weigher)
    for statement, rows, _ in reaches:
        if statement.figure.kind is not Kind.DISTANCE and (reason := _weigh(statement, rows, weigher)):
            weigher.ledger.enter_all(statement.spots, *reason)


def _weigh(statement: Statement, rows: list[Row], weigher: Weigher) -> tuple[Fate, str] | None:
    """None where it is asked about."""
    figure, covered = statement.figure, (Fate.CHECKED, "It gives no higher exposure than the rows do")
    if figure.kind in _KEYS:
        keys = _KEYS[figure.kind][1:] if masses_in(figure.clause) == {10} else _KEYS[figure.kind]
        ours = [row.measured[key] for row in rows for key in keys or _KEYS[figure.kind] if key in row.measured]
        if ours and figure.value is not None and figure.value <= max(ours) * _SLACK:
            return covered
        weigher.ask(statement, say("table-notes.higher-measured-value", text=statement.excerpt), {})
    elif figure.kind is Kind.DENSITY:
        weigher.density(statement, rows)
    elif figure.kind in (Kind.TOLERANCE, Kind.DECIBELS):
        is_drift = figure.words.has(WordRole.DEVIATION) and "drift" in figure.clause
        if is_drift or (figure.kind is Kind.TOLERANCE and all(row.is_scaled for row in rows)):
            return Fate.SET_ASIDE, "The SAR is scaled already"
        _scale(statement, [row for row in rows if not row.is_scaled or figure.kind is Kind.DECIBELS], weigher)
    elif figure.kind is Kind.FIELD or (figure.kind is Kind.POWER and not _is_their_power(statement, rows)):
        _scale_to_power(statement, rows, weigher)
    elif figure.kind is Kind.DUTY_CYCLE and not all(row.is_scaled for row in rows):
        weigher.ask(statement, say("table-notes.duty-cycle-of-measured", text=statement.excerpt), {})
    else:
        is_tune_up = figure.kind is Kind.POWER and figure.words.has(WordRole.TUNE_UP)
        for row in rows if is_tune_up else ():  # They were measured at that power.
            row.unscaled_column = None
        return Fate.SET_ASIDE, FINAL
    return None


def _is_their_power(statement: Statement, rows: list[Row]) -> bool:
    """The watts of a charger, or the power that a SAR is scaled to."""
    named = set(scope_of(statement.figure.label).technologies)
    if named - {row.technology for row in rows}:
        return False
    dbm = statement.figure.value
    tested = [row.tested_dbm for row in rows if row.tested_dbm is not None]
    if tested and dbm is not None:
        # A title's "highest power" need only be some row's, where each row has a tune-up power of its own.
        return float(dbm) <= (max(tested) if all(row.is_scaled for row in rows) else min(tested)) + _SLACK_DB
    return all(row.is_scaled or bool(row.span and row.span[1] < NEAR_FIELD_BELOW_MHZ) for row in rows)


def _scale_to_power(statement: Statement, rows: list[Row], weigher: Weigher) -> None:
    dbm = statement.figure.value
    gaps = {row: float(dbm) - row.tested_dbm for row in rows if dbm is not None and row.tested_dbm is not None}
    can_scale = len(gaps) == len(rows) and max(gaps.values()) <= q.TOLERANCE.high
    options = {"use": "It is the highest tune-up power: scale the measured values to it"} if can_scale else {}
    if weigher.ask(statement, say("table-notes.power-not-measured", text=statement.excerpt), options):
        for row, db in gaps.items():
            row.raise_measured(max(db, 0))


def _scale(statement: Statement, rows: list[Row], weigher: Weigher) -> None:
    db = abs(statement.offered or Decimal(0))
    options = {"use": say("table-notes.raise-measured", db=display.given(db))} if db in q.TOLERANCE else {}
    for row in (
        rows
        if weigher.ask(statement, say("table-notes.may-not-be-in-measured", text=statement.excerpt), options)
        else ()
    ):
        row.raise_measured(float(db))


def doubt_factors(texts: Texts, rows: list[Row], ledger: Ledger) -> None:
    """A note such as "multiply by a factor of 1.2" has no unit, and so is no statement."""
    if not (unscaled := [row for row in rows if row.measured and not row.is_scaled]):
        return
    for _, spot, text in texts:
        if (factor := _factor_in(text)) > 1:
            options = {
                "use": say("table-notes.multiply-measured", factor=factor),
                "no": "The measured values already include it",
            }
            answer = ledger.ask(f"factor:{factor}", say("table-notes.states-factor", text=quote(text)), options, spot)
            if answer == "use":
                ledger.enter(spot, Fate.USED, options["use"])
                for row in unscaled:
                    row.raise_measured(to_db(float(factor)) * (1 if row.has_sar else 2))
            for row in unscaled if answer else ():
                row.unscaled_column = None


def is_asked_as_factor(text: str, ledger: Ledger) -> bool:
    return f"factor:{_factor_in(text)}" in ledger.questions


def _factor_in(text: str) -> Decimal:
    numbers = meanings(found[0]) if (found := _FACTOR.search(text)) and says(text, Term.SCALING) else []
    return min(numbers, default=Decimal(1))


def doubt_unscaled(rows: list[Row], ledger: Ledger) -> None:
    """It comes last, since the answer to a question about a note may scale the SAR."""
    for row in () if ledger.open_questions else rows:
        if row.unscaled_column:
            ask_if_scaled(row, row.unscaled_column, ledger)
