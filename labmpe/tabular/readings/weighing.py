"""Each statement against the finished rows. One that would give a higher exposure than they do is a question."""

from collections import Counter
from decimal import Decimal
from itertools import islice

from labmpe.exposure import display
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.physics import DIPOLE_GAIN_DB, to_db
from labmpe.messages import say
from labmpe.tabular.columns.unread import USUAL_DISTANCE_CM
from labmpe.tabular.ledger import Fate, Ledger, column_letters
from labmpe.tabular.readings.cross_checks import highest_eirp_dbm, raise_eirp, raise_power
from labmpe.tabular.readings.reach import Nearness, Reach
from labmpe.tabular.readings.relevance import is_clear, is_test_site, names_a_distance
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.statements import Statement, says_per_chain
from labmpe.tabular.vocabulary.figures import MEASURED_KINDS, Kind
from labmpe.tabular.vocabulary.words import WordRole

R = WordRole
_ASKED_ONE_BY_ONE = 5
_SLACK_DB = 0.1
_MEASURING_DISTANCES_CM = (100, 300, 500, 1000, 3000)
_NOT_USED = {"no": "It does not affect these rows: do not use it"}


class Weigher:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.keys: dict[tuple[object, ...], str] = {}
        self.asked: Counter[str] = Counter()

    def weigh(self, reaches: list[Reach]) -> None:
        checks = {
            Kind.GAIN: self._gain,
            Kind.TOLERANCE: self._tolerance,
            Kind.DECIBELS: self._decibels,
            Kind.POWER: self._power,
            Kind.DISTANCE: self._distance,
            Kind.DUTY_CYCLE: self._duty_cycle,
            **dict.fromkeys((Kind.FIELD, *MEASURED_KINDS), self._field),
            Kind.DENSITY: self.density,
        }
        for statement, reached, nearness in reaches:
            if nearness is Nearness.OF_OTHER_ROWS:
                continue
            rows = list(dict.fromkeys(row.joined_into or row for row in reached))
            if not rows and statement.figure.kind not in (Kind.POWER, Kind.FIELD, *MEASURED_KINDS):
                self.ledger.enter_all(statement.spots, Fate.SET_ASIDE, "For a band or antenna that has no reading here")
            elif not (check := checks.get(statement.figure.kind)) or check(statement, rows):
                self.ledger.enter_all(statement.spots, Fate.CHECKED, "It gives no higher exposure than the rows do")

    def ask(self, statement: Statement, text: str, options: dict[str, str]) -> str | None:
        """None unless the engineer says to use it. Many such questions are rolled into one."""
        figure, spot = statement.figure, statement.spots[0]
        cell = f"{f'{spot.sheet}!' if spot.sheet else ''}{column_letters(spot.column)}{spot.row}"
        name = (
            f"{cell} {figure.kind} {display.given(statement.offered) if statement.offered is not None else ''}".strip()
        )
        if figure.kind in (Kind.NOTE, Kind.NUMBER):  # One cell may have several, and each needs its own answer.
            self.asked[name] += 1
            name = f"{name} #{self.asked[name]}" if self.asked[name] > 1 else name
        key = self.keys.setdefault((figure.kind, statement.offered, figure.clause, figure.label), name)
        answer: str | None = "each"
        if key not in islice(self.keys.values(), _ASKED_ONE_BY_ONE):
            rest = {"each": "Some may: ask about each", "no": "None of them affects the exposure"}
            question = say("table-notes.more-figures", text=statement.excerpt)
            answer = self.ledger.ask("other-figures", question, rest, *statement.spots)
        if answer == "each":
            options = {} if statement.offered is None else options
            remedy = "" if options else say("table-notes.write-with-unit")
            question = f"{text} {remedy}".strip()
            answer = self.ledger.ask(key, question, options | _NOT_USED, *statement.spots)
        if answer == "no":
            self.ledger.enter_all(statement.spots, Fate.SET_ASIDE, "You said that it is not used")
            return None
        if answer:
            self.ledger.enter_all(statement.spots, Fate.USED, options[answer])
        return answer

    def ask_about_gain(self, statement: Statement) -> bool:
        is_possible = statement.offered is not None and statement.offered in q.GAIN
        options = {"use": say("table-notes.use-gain", dbi=display.given(statement.offered))} if is_possible else {}
        return bool(self.ask(statement, say("table-notes.may-be-gain", text=statement.excerpt), options))

    # Each of the following says whether the rows cover the statement as they are.

    def _gain(self, statement: Statement, rows: list[Row]) -> bool:
        dbi, is_directional = statement.offered, statement.figure.words.has(R.DIRECTIONAL, R.TOTAL)
        if not (with_gain := [row for row in rows if row.has_gain and row.top_dbm is not None]):
            return not any(row.top_dbm is not None for row in rows)
        low = [row for row in with_gain if dbi is None or not _has_gain_of(row, float(dbi), is_directional)]
        # A title's "highest gain" need only be some row's.
        if not low or (statement.rows is None and len(low) < len(with_gain)):
            return True
        for row in low if self.ask_about_gain(statement) and dbi is not None else ():
            assert dbi is not None
            if row.chain_gains and not is_directional:
                row.chain_gains = {name: max(gain, dbi) for name, gain in row.chain_gains.items()}
            else:
                row.gain_dbi, row.chain_gains, row.gain_rule = dbi, {}, None
            row.gain_source = statement.text
        return False

    def _tolerance(self, statement: Statement, rows: list[Row]) -> bool:
        db = statement.offered
        is_of_gain = statement.figure.words.has(R.GAIN)
        low = [
            row
            for row in rows
            if (is_of_gain or not row.includes_tolerance) and (db is None or (row.tolerance_db or 0) < db)
        ]
        if not low:
            return True
        is_possible = db is not None and db in q.TOLERANCE
        options = {"use": say("table-notes.add-tolerance", db=display.given(db))} if is_possible else {}
        text = say("table-notes.may-be-tolerance", text=statement.excerpt)
        for row in low if self.ask(statement, text, options) else ():
            row.tolerance_db = db
        return False

    def _decibels(self, statement: Statement, rows: list[Row]) -> bool:
        db, words = abs(statement.offered or Decimal(0)), statement.figure.words
        is_array_gain = words.has(R.ARRAY, R.BEAMFORMING, R.DIRECTIONAL) and statement.is_understood
        if is_array_gain and all(row.gain_is_directional for row in rows):
            return True
        if db and words.has(R.CABLE) and all(row.cable_loss_db == db for row in rows):
            return True
        options = {"add": say("table-notes.add-to-powers", db=display.given(db))} if db in q.CABLE_LOSS else {}
        if options and words.has(R.CABLE, R.LOSS):
            options["device"] = "It is between the device and its antenna: subtract it from the gain"
        answer = self.ask(statement, say("table-notes.decibels", text=statement.excerpt), options)
        for row in rows if answer else ():
            if answer == "device":
                row.cable_loss_db = db
            else:
                row.add_to_powers(db)
        return False

    def _power(self, statement: Statement, rows: list[Row]) -> bool:
        dbm, words = statement.figure.value, statement.figure.words
        is_radiated = words.has(R.EIRP, R.ERP, R.RADIATED) or not any(row.top_dbm is not None for row in rows)
        eirps = [eirp for row in rows if (eirp := highest_eirp_dbm(row)) is not None]
        if dbm is not None:
            stated = float(dbm) + (DIPOLE_GAIN_DB if words.has(R.ERP) and not words.has(R.EIRP) else 0)
            stated += (
                to_db(max((row.count for row in rows), default=1)) if says_per_chain(statement.figure.clause) else 0
            )
            ours = eirps if is_radiated else [top for row in rows if (top := row.top_dbm) is not None]
            # A remark is about its own row. A title's "highest power" need only be some row's.
            if ours and stated <= (min(ours) if statement.rows else max(ours)) + _SLACK_DB:
                return True
            if words.has_only(R.RESULT, R.WORST) and any(abs(stated - eirp) <= _SLACK_DB for eirp in eirps):
                return True
        use = say("table-notes.use-as-eirp" if is_radiated else "table-notes.use-as-tune-up")
        options = {"use": use} if rows and dbm is not None and dbm in q.POWER else {}
        text = say("table-notes.higher-power", text=statement.excerpt)
        for row in rows if self.ask(statement, text, options) else ():
            (raise_eirp if is_radiated else raise_power)(row, stated, is_top=True)
        return False

    def _distance(self, statement: Statement, rows: list[Row]) -> bool:
        figure, cm = statement.figure, statement.figure.value
        rows = [row for row in rows if cm is None or row.field_distance_m != cm / 100]
        if self.ledger.choices.distance_cm or not rows:
            return True
        if (
            cm is not None
            and not figure.words.has(R.SEPARATION, R.REACH, R.BAND)
            and self._field_distance(statement, rows, cm)
        ):
            return False
        may_be_separation = names_a_distance(figure) and not is_test_site(figure)
        if cm is not None and cm >= USUAL_DISTANCE_CM and not may_be_separation:
            self.ledger.enter_all(statement.spots, Fate.SET_ASIDE, "Not the separation distance")
            return False
        farther = [row for row in rows if cm is None or (row.distance_cm or USUAL_DISTANCE_CM) > cm]
        unset = [row for row in rows if row.distance_cm is None and cm != USUAL_DISTANCE_CM]
        is_result = figure.words.has(R.CALCULATED) and figure.words.has(R.DISTANCE) and statement.is_understood
        if not (differing := farther or (unset if not is_clear(statement, rows) else [])):
            return True
        if is_result and cm is not None and cm != cm.to_integral() and cm > 1 and not figure.words.has(R.SEPARATION):
            self.ledger.enter_all(statement.spots, Fate.SET_ASIDE, "Calculated from the limit")
            return False
        is_possible = cm is not None and cm in q.DISTANCE
        options = {"use": say("table-notes.evaluate-at", cm=display.given(cm))} if is_possible else {}
        text = say("table-notes.may-be-separation", text=statement.excerpt)
        for row in differing if self.ask(statement, text, options) else ():
            row.distance_cm = cm
        return False

    def _field_distance(self, statement: Statement, rows: list[Row], cm: Decimal) -> bool:
        """Whether a field strength may have been measured this much farther off than its row says."""
        nearer = [row for row in rows if row.field_distance_m and row.field_distance_m < cm / 100]
        if not nearer or cm not in _MEASURING_DISTANCES_CM:
            return False
        options = {"use": say("table-notes.measured-at", cm=display.given(cm))}
        text = say("table-notes.may-be-measuring-distance", text=statement.excerpt)
        for row in nearer if self.ask(statement, text, options) else ():
            row.field_distance_m = cm / 100
        return True

    def _duty_cycle(self, statement: Statement, rows: list[Row]) -> bool:
        percent = statement.figure.value
        rows = [row for row in rows if row.power_kind != "time-averaged" and row.duty_cycle_percent is None]
        if not rows or percent is None or percent not in q.DUTY_CYCLE:
            return True
        options = {"use": say("table-notes.apply-duty-cycle", percent=display.given(percent))}
        for row in rows if self.ask(statement, say("table-notes.duty-cycle", text=statement.excerpt), options) else ():
            row.duty_cycle_percent = percent
        return False

    def _field(self, statement: Statement, rows: list[Row]) -> bool:
        self.ask(statement, say("table-notes.field-or-sar", text=statement.excerpt), {})
        return False

    def density(self, statement: Statement, rows: list[Row]) -> bool:
        self.ask(statement, say("table-notes.measured-density", text=statement.excerpt), {})
        return False


def _has_gain_of(row: Row, dbi: float, is_directional: bool) -> bool:
    directional = (row.net_gain_dbi or 0) + float(row.cable_loss_db or 0)
    highest = directional if is_directional or not row.chain_gains else float(max(row.chain_gains.values()))
    return dbi <= highest + _SLACK_DB or abs(dbi - directional) <= _SLACK_DB
