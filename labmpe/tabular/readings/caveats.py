"""Sentences with no figure that say the rows are not the whole truth, such as "add the beamforming gain".

A clause is judged by what it speaks of and what it says of that, not by its phrasing. One that the rows already allow
for is no question. No list of words is complete, so a sentence that is not understood is put to the engineer too.
"""

import re
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from hashlib import sha256

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.technologies import technologies_in
from labmpe.messages import say
from labmpe.tabular.ledger import Spot
from labmpe.tabular.readings.notes import Texts, says_one_of_several
from labmpe.tabular.readings.qualifiers import doubtful_names
from labmpe.tabular.readings.reach import Scope, scope_of
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.statements import Statement, says_per_chain
from labmpe.tabular.readings.weighing import Weigher
from labmpe.tabular.shapes.panes import Pane
from labmpe.tabular.vocabulary import titles
from labmpe.tabular.vocabulary.figures import CONTACT_CM, Kind, StatedFigure, figures_in
from labmpe.tabular.vocabulary.terms import Term, says
from labmpe.tabular.vocabulary.words import Roles, WordRole, Words, read_words

R = WordRole
_SENTENCE_END = re.compile(r"[;。；!\n]|(?<!\bmax)(?<!\bmin)(?<!\bant)(?<!\bno)(?<!cl)\. ", re.IGNORECASE)
_CLAUSE_END = re.compile(r",(?!\d)|[，()（）]|\bbut\b")
_OVER_A_DIPOLE = re.compile(r"\bdbd\b|\b(?:over|to|against) (?:an? )?(?:half.wave )?dipole", re.IGNORECASE)
_UNTICKED = ("☐", "□", "[ ]")
_READINGS = (R.POWER, R.LEVEL, R.EIRP, R.ERP, R.RAW, R.FIELD, R.TUNE_UP, R.TARGET, R.GAIN)
_TOLERANCES = (R.TOLERANCE, R.TUNE_UP, R.DEVIATION)
_ARRAY_GAINS = (R.ARRAY, R.BEAMFORMING, R.DIRECTIONAL, R.MIMO)
_CORRECTIONS = (R.LOSS, R.CABLE, R.SET_UP, R.FACTOR, R.DUTY)
_MAX_POINTED_OUT = 5
_SHORTEST_SENTENCE_WORDS = 3
_SHORTEST_SENTENCE_CHARACTERS = 5
_UNSPACED = re.compile("[\u3040-\u30ff\u4e00-\u9fff]")


class Caveats:
    def __init__(self, texts: Texts, rows: list[Row], weigher: Weigher, comments: Container[Spot]) -> None:
        self.texts, self.rows, self.weigher, self.ledger = texts, rows, weigher, weigher.ledger
        self.comments = comments
        self.asked: set[tuple[Spot, str]] = set()
        self.by_scope: dict[Scope, list[Row]] = {}
        self.by_line: dict[tuple[Pane, int], list[Row]] = {}
        for row in rows:
            self.by_line.setdefault((row.pane, row.number), []).append(row)

    def weigh(self) -> None:
        not_understood: dict[str, Spot] = {}
        for pane, spot, text in self.texts:
            for clause, sentence in _clauses(text):
                statement = _as_statement(clause, sentence, pane, spot)
                own_rows = self.by_line.get((pane, spot.row))
                if _says_close(clause, text):
                    self._doubt_distance(statement, own_rows or self.rows)
                if (spot, sentence) in self.asked:
                    continue
                if question := self._question(statement, own_rows):
                    self.asked.add((spot, sentence))
                    self.weigher.ask(statement, question, {})
                elif (own_rows or _is_a_sentence(text)) and self._is_not_understood(clause, sentence, spot):
                    not_understood.setdefault(sentence, spot)
        if left := {sentence: spot for sentence, spot in not_understood.items() if (spot, sentence) not in self.asked}:
            self._point_out(left)

    def _is_not_understood(self, clause: str, sentence: str, spot: Spot) -> bool:
        words = read_words(clause)
        if not words.unknown or _is_beside_the_point(clause, words):
            return False
        is_a_name = len(clause) == 1 or words.has(R.ANTENNA) or technologies_in(clause)
        if _is_a_label(sentence) and (spot not in self.comments or is_a_name):
            return False
        # Radios are summed until the engineer states the groups, so nothing said of that can raise the exposure.
        is_of_groups = words.has(R.TOGETHER) and (says(clause, Term.DENIED) or self._radio_count > 1)
        return not is_of_groups and not words.has(R.RESULT, R.DENSITY, R.WORST)

    @cached_property
    def _radio_count(self) -> int:
        return len({row.radio_name for row in self.rows})

    def _point_out(self, sentences: dict[str, Spot]) -> None:
        """One question for all of them. Its key changes with them, so an answer never covers a note that is new."""
        first, rest = list(sentences)[:_MAX_POINTED_OUT], list(sentences.values())[_MAX_POINTED_OUT:]
        if not self.ledger.choices.asks_about_notes:
            for sentence in first:
                self.ledger.note(str(sentences[sentence]), say("table-notes.note-not-understood", text=quote(sentence)))
            if rest:
                self.ledger.note(str(rest[0]), say("table-notes.more-not-understood", count=len(rest)))
            return
        notes = " ".join(f"“{sentence}”" for sentence in first)
        if rest:
            notes = say("table-notes.more-notes", notes=notes, count=len(rest))
        text = say("table-notes.read-the-notes", count=len(sentences), notes=notes)
        key = f"notes:{sha256(ascii(list(sentences)).encode()).hexdigest()[:12]}"
        self.ledger.ask(key, text, {"no": say("table-notes.notes-change-nothing")}, *sentences.values())

    def weigh_names(self, names: Texts) -> None:
        """Headings and labels name what was measured, so only what they leave out counts: "Power before PA"."""
        for pane, spot, name, question in doubtful_names(names, self.rows):
            if (spot, name) not in self.asked:
                self.weigher.ask(_as_statement(name, name, pane, spot), question, {})
        for pane, spot, name in names:
            words = read_words(name)
            if not says(name, Term.LEFT_OUT) or _is_beside_the_point(name, words):
                continue
            rows = self.by_line.get((pane, spot.row)) or [
                row
                for row in self.rows
                if any(column and name in column.heading for column in (row.power_column, row.tune_up_column))
            ]
            is_amplified = says(name, Term.AMPLIFIER) and len({row.labels for row in self.rows}) == 1
            if rows and (is_amplified or (words.has(*_TOLERANCES) and not _have_tolerance(rows))):
                statement = _as_statement(name, name, pane, spot)
                self.weigher.ask(statement, say("table-notes.may-be-left-out", text=statement.excerpt), {})

    def _doubt_distance(self, statement: Statement, rows: list[Row]) -> None:
        """Without a distance, 20 cm is assumed, and that is wrong for what is worn or held."""
        unset = [row for row in rows if row.distance_cm is None and not row.measured and not row.is_close]
        if not unset or self.ledger.choices.distance_cm:
            return
        statement = replace(statement, figure=statement.figure._replace(kind=Kind.DISTANCE), offered=CONTACT_CM)
        options = {"use": say("table-notes.evaluate-at", cm=display.given(CONTACT_CM))}
        if self.weigher.ask(statement, say("table-notes.may-be-close", text=statement.excerpt), options):
            for row in unset:
                row.distance_cm = CONTACT_CM

    def _question(self, statement: Statement, own_rows: list[Row] | None) -> str:
        """Empty if the clause gives no cause for one."""
        clause, words, sentence, text = (
            statement.figure.clause,
            statement.figure.words,
            statement.text,
            statement.excerpt,
        )
        if _is_beside_the_point(clause, words):
            return ""
        rows = own_rows or self._rows_in(scope_of(clause))
        if _says_left_out(clause, words, sentence) and self._lacks(clause, sentence, rows):
            return say("table-notes.may-be-left-out", text=text)
        if says(clause, Term.DENIED) and not says(clause, Term.UNGATED, Term.NOT_HIGHEST):
            return ""
        is_of_readings = _speaks_of_readings(sentence) or own_rows is not None
        if _says_higher(clause, sentence, is_of_readings=is_of_readings) and not (
            words.has(*_TOLERANCES) and _have_tolerance(rows)
        ):
            return say("table-notes.may-be-higher", text=text)
        if not own_rows and self._says_not_highest(clause, words, sentence):
            return say("table-notes.may-not-be-highest", text=text)
        if says(clause, Term.PER_BANDWIDTH) and is_of_readings and not words.has(R.UNRELATED):
            return say("table-notes.may-be-per-bandwidth", text=text)
        if self._says_over_a_dipole(clause, words, rows):
            return say("table-notes.may-be-over-dipole", text=text)
        if _says_averaged(clause, words) and _have_duty_cycle(row for row in rows if not row.power_kind):
            return say("table-notes.may-be-averaged", text=text)
        if _says_duty_cycle_varies(clause, words) and _have_duty_cycle(rows):
            return say("table-notes.may-be-higher-duty-cycle", text=text)
        if says(clause, Term.CLOSER) and words.has(R.PERSON) and not self.ledger.choices.distance_cm:
            return say("table-notes.may-be-closer", text=text)
        if self._says_more_transmitters(clause, words):
            return say("table-notes.may-be-one-of-several", text=text)
        return ""

    def _rows_in(self, scope: Scope) -> list[Row]:
        if scope not in self.by_scope:
            self.by_scope[scope] = list(filter(scope.holds, self.rows)) or self.rows
        return self.by_scope[scope]

    def _says_over_a_dipole(self, clause: str, words: Words, rows: list[Row]) -> bool:
        """An ERP that is read as an EIRP, or dBd as dBi, is 2.15 dB too low."""
        if words.has(R.ERP) and not words.has(R.EIRP, R.CALCULATED) and _is_a_sentence(clause):
            return R.ERP not in self._headed and any(row.top_dbm is None and row.eirp_dbm is not None for row in rows)
        if not words.has(R.GAIN) or not _OVER_A_DIPOLE.search(clause) or "unit-note:dBd" in self.ledger.questions:
            return False
        return any(row.gain_column and not row.gain_column.named_units & {"dBd", "dBi"} for row in rows)

    @cached_property
    def _headed(self) -> Roles:
        """What the tables of the rows have a column for."""
        headings = (" ".join(found) for block in {row.block for row in self.rows} for found in block.headings)
        return frozenset(role for heading in headings for role in read_words(heading).roles)

    def _lacks(self, clause: str, sentence: str, rows: list[Row]) -> bool:
        """Whether what a clause leaves out, or says to add, is missing from the rows too."""
        words = read_words(clause)
        if words.has(*_TOLERANCES) or says(clause, Term.SPREAD):
            return not _have_tolerance(rows)
        if words.has(*_ARRAY_GAINS) and (words.has(R.GAIN, R.ARRAY) or says(clause, Term.ADD)):
            return not any(map(_gets_array_gain, rows))
        if corrections := words.roles.intersection(_CORRECTIONS):
            is_loss_of_antenna = words.has(R.GAIN) and corrections <= {R.LOSS, R.CABLE} and not says(clause, Term.ADD)
            return not is_loss_of_antenna and self._headed.isdisjoint(corrections)
        if says(clause, Term.AMPLIFIER):
            return True
        if words.has(R.GAIN) and not any(row.gain_dbi or row.chain_gains or row.measured for row in rows):
            return any(row.gain_dbi == 0 or row.top_dbm is None for row in rows)
        if words.has(R.GAIN) and words.has(R.POWER, R.EIRP, R.ERP):
            return any(row.top_dbm is None and not row.measured for row in rows)
        is_named = bool(words.unknown) and not words.has(R.MODE, R.CHANNEL, R.DETAIL, R.WORST, R.LOWER)
        is_of_readings = _speaks_of_readings(sentence if says(clause, Term.ADD) else clause)
        return is_named and is_of_readings and not says(clause, Term.EARLIER)

    def _says_not_highest(self, clause: str, words: Words, sentence: str) -> bool:
        if words.has(R.GAIN) and not words.has(R.POWER, R.EIRP, R.ERP, R.MAX, R.WORST):
            is_peak = words.has(R.PEAK) and not says(sentence, Term.DENIED)
            if words.has(R.AVERAGE, R.MIN) and not is_peak and _is_a_sentence(sentence):
                return True
        if not says(clause, Term.REDUCED, Term.NOT_HIGHEST) or words.has(R.CHANNEL, R.UNRELATED):
            return False
        is_of_readings = _speaks_of_readings(sentence) or read_words(sentence).has(R.MEASURED, R.TEST)
        return is_of_readings and (says(clause, Term.NOT_HIGHEST) or not self._has_full_power)

    @cached_property
    def _has_full_power(self) -> bool:
        """Whether a table at reduced power stands beside one at full power."""
        labels = {row.labels for row in self.rows} | {text for _, _, text in self.texts if not _is_a_sentence(text)}
        return any(says(label, Term.FULL_POWER) for label in labels)

    def _says_more_transmitters(self, clause: str, words: Words) -> bool:
        """A conducted power that may be one chain's has a question of its own (`chains`)."""
        if says_per_chain(clause) or says_one_of_several(clause):
            return any(row.top_dbm is None and not row.measured and row.chain_count != 1 for row in self.rows)
        if says(clause, Term.SEVERAL):
            return True
        is_together = words.has(R.TOGETHER) or says(clause, Term.AT_ONCE)
        return (
            is_together
            and (words.has(R.CHAIN, R.ANTENNA) or says(clause, Term.TRANSMITTER))
            and len({(row.radio_name, row.count) for row in self.rows}) == 1
            and not any(row.count > 1 or row.may_be_per_chain or row.measured for row in self.rows)
            and R.TOTAL not in self._headed
        )


def _clauses(text: str) -> Iterator[tuple[str, str]]:
    """Each with its sentence. A clause with a figure is a statement, and is weighed as one."""
    for sentence in map(str.strip, _SENTENCE_END.split(text)):
        for clause in map(str.strip, _CLAUSE_END.split(sentence)):
            if (
                clause
                and not clause.startswith(_UNTICKED)
                and all(figure.kind is Kind.CHAINS for figure in figures_in(clause))
            ):
                yield clause, sentence


def _as_statement(clause: str, sentence: str, pane: Pane, spot: Spot) -> Statement:
    words = read_words(clause)
    figure = StatedFigure(Kind.NOTE, None, clause, words, "", words)
    return Statement(figure, sentence, [spot], pane, spot.row, is_understood=False)


def _is_a_sentence(text: str) -> bool:
    return titles.is_note(text) or says(text, Term.VERB)


def _speaks_of_readings(text: str) -> bool:
    return read_words(text).has(*_READINGS) or says(text, Term.FIGURES)


def _is_beside_the_point(clause: str, words: Words) -> bool:
    """A formula, a rule or a disclaimer."""
    is_of_a_rule = words.has(R.LIMIT, R.UNCERTAINTY) and not words.has(*_TOLERANCES)
    return "=" in clause or is_of_a_rule or says(clause, Term.DISCLAIMER)


def _is_a_label(text: str) -> bool:
    """Such as "Loop antenna". Chinese and Japanese have no spaces, so their characters are counted."""
    return len(text.split()) < _SHORTEST_SENTENCE_WORDS and len(_UNSPACED.findall(text)) < _SHORTEST_SENTENCE_CHARACTERS


def _says_close(clause: str, text: str) -> bool:
    """Many a report recites the rules for mobile and for portable devices."""
    is_close = says(clause, Term.CARRIED) or (says(clause, Term.AGAINST) and says(clause, Term.BODY))
    is_recited = says(text, Term.STATIONARY) or read_words(clause).has(R.LIMIT) or says(clause, Term.DISCLAIMER)
    return is_close and not is_recited and not says(clause, Term.DENIED)


def _says_left_out(clause: str, words: Words, sentence: str) -> bool:
    """So is a tolerance that is given elsewhere, and a loss of which something is denied."""
    if says(clause, Term.DENIED):
        is_of_a_loss = words.has(R.LOSS) and bool(words.unknown) and _is_a_sentence(clause)
        return not says(clause, Term.ADD) and (says(clause, Term.COUNTED, Term.LEFT_OUT) or is_of_a_loss)
    is_of_power = not words.has(R.FREQUENCY, R.CONDITION, R.UNRELATED, R.SIZE, R.TIME)
    is_mentioned = is_of_power and (words.has(R.TOLERANCE) or says(clause, Term.SPREAD))
    is_in = words.has(R.INCLUDED, R.MAX, R.WORST) or says(clause, Term.COUNTED)
    return says(clause, Term.LEFT_OUT, Term.ADD) or (is_mentioned and not is_in and says(sentence, Term.ELSEWHERE))


def _says_higher(clause: str, sentence: str, *, is_of_readings: bool) -> bool:
    words = read_words(clause)
    if says(clause, Term.AMPLIFIER):
        return _is_a_sentence(clause) and not says(clause, Term.COUNTED, Term.IN_THE_READINGS)
    if says(sentence, Term.CHOSEN) or words.has(R.WORST) or (words.has(R.PEAK) and words.has(R.AVERAGE)):
        return False  # "the higher of the two is listed"
    is_of_a_choice = words.has(R.GAIN, R.ANTENNA) or says(clause, Term.HIGH_POWER)
    is_offered = says(clause, Term.OPTIONAL) and is_of_a_choice
    is_raised = says(clause, Term.RAISED) and (is_of_readings or is_of_a_choice or says(clause, Term.BY_A_FACTOR))
    return is_offered or (is_raised and not words.has(R.FREQUENCY, R.DETAIL, R.DISTANCE, R.DENSITY, R.UNRELATED))


def _says_duty_cycle_varies(clause: str, words: Words) -> bool:
    """A radio is usually made to transmit continuously for its test, which says nothing of its use."""
    is_in_use = not words.has(R.TEST, R.MEASURED, R.SETTING, R.RAW) and _is_a_sentence(clause)
    is_not_highest = words.has(R.DUTY) and says(clause, Term.USUALLY, Term.RAISED) and not words.has(R.MAX, R.WORST)
    is_longer = says(clause, Term.CONTINUOUS) or bool(re.search(r"\b(?:up to|more) .*slots", clause))
    return is_not_highest or (is_longer and is_in_use)


def _says_averaged(clause: str, words: Words) -> bool:
    """Whether the powers may have their duty cycle in them, which would then be applied twice."""
    is_said = words.has(R.TIME_AVERAGED) or (
        words.has(R.DUTY) and says(clause, Term.COUNTED) and not words.has(R.FACTOR)
    )
    is_of_readings = _speaks_of_readings(clause) and not words.has(R.CALCULATED, R.BURST, R.DENSITY)
    return says(clause, Term.UNGATED) or (is_said and is_of_readings and _is_a_sentence(clause))


def _have_tolerance(rows: list[Row]) -> bool:
    return all(row.tolerance_db or row.includes_tolerance or row.is_scaled for row in rows)


def _have_duty_cycle(rows: Iterable[Row]) -> bool:
    return any(row.duty_cycle_percent and row.duty_cycle_percent < 100 for row in rows)


def _gets_array_gain(row: Row) -> bool:
    is_combined = row.count > 1 and not row.gain_is_directional and row.gain_rule in (None, "correlated", "beamforming")
    return is_combined or bool(row.array_gain_db)
