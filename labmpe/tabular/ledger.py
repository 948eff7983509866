"""What became of every cell of a source, and what there is to tell or ask the engineer.

Each stage enters the cells that it deals with. A figure that no stage has entered is a question (`readings.audit`), so
forgetting a case costs the engineer a click and never a reading.
"""

import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from labmpe.exposure.errors import Problem
from labmpe.exposure.evaluation.schema import GainRule
from labmpe.messages import say
from labmpe.tabular.vocabulary.bands import BandEdges
from labmpe.tabular.vocabulary.headings import Meaning

COLUMN_QUESTION = "column:"
"""Starts the key of a question about what a column means. The rest is the column's key."""
ALL_TABLES = "all"


@dataclass(frozen=True)
class TableChoices:
    """What the engineer has said about a table."""

    sheet: str = ""
    """By default, every visible sheet that has a power table."""
    tables: tuple[str, ...] = ()
    """The numbers of the tables to read from a Word or PDF report, or ALL_TABLES."""
    encoding: str = ""
    meanings: Mapping[str, Meaning] = field(default_factory=dict)
    """By column key, in place of what the heading says."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """By question key."""
    radios: Mapping[str, str] = field(default_factory=dict)
    """Radio names, by the name of a mode or of the radio that it would otherwise be in."""
    band_mhz: BandEdges | None = None
    gain_dbi: Decimal | None = None
    gain_rule: GainRule | str = ""
    """A rule, or "declared"."""
    distance_cm: Decimal | None = None
    """In place of any distance that the table states."""
    asks_about_notes: bool = False
    """Whether a sentence that is not understood is a question. Otherwise it is a note, so that a script goes on."""

    @cached_property
    def column_meanings(self) -> dict[str, Meaning]:
        """`meanings`, and the answers to questions about what a column means."""
        answered = {
            key.partition(":")[2]: Meaning(answer)
            for key, answer in self.answers.items()
            if key.startswith((COLUMN_QUESTION, "unit:")) and answer in set(Meaning)
        }
        return {
            key: meaning for key, meaning in {**self.meanings, **answered}.items() if meaning is not Meaning.UNKNOWN
        }


class Fate(StrEnum):
    """Of two fates entered for one cell, the later in this list stands."""

    SET_ASIDE = "set-aside"
    CHECKED = "checked"
    USED = "used"
    ASKED = "asked"
    FAULT = "fault"


_RANK = {fate: rank for rank, fate in enumerate(Fate)}


class Spot(NamedTuple):
    """A cell of the source. Row 0 is the sheet's name."""

    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        if not self.row:
            return say("table-places.sheet-title", sheet=self.sheet)
        column = column_letters(self.column)
        if self.sheet:
            return say("table-places.cell-in-sheet", sheet=self.sheet, row=self.row, column=column)
        return say("table-places.cell", row=self.row, column=column)


def place_of_row(sheet: str, row: int) -> str:
    return say("table-places.row-in-sheet", sheet=sheet, row=row) if sheet else say("table-places.row", row=row)


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


class LedgerEntry(NamedTuple):
    fate: Fate
    reason: str


class Question(NamedTuple):
    key: str
    place: str
    text: str
    options: dict[str, str]
    remedy: str
    """How to change the table so that the question does not arise, or an option that settles it."""
    answer: str | None

    @property
    def as_refusal(self) -> Problem:
        """For the command line, where nobody can be asked: the question, and the option for each answer."""
        offered = (f"\n    {self._option(value)}  ({label})" for value, label in self.options.items())
        return Problem(self.place, f"{self.text} {self.remedy}".strip() + "".join(offered))

    def _option(self, value: str) -> str:
        heading = self.key.partition(":")[2]
        if value == Meaning.IGNORED:
            return f"--ignore-column {_quoted(heading)}"
        if self.key.startswith(COLUMN_QUESTION):
            return f"--column {_quoted(f'{heading}={value}')}"
        return f"--answer {_quoted(f'{self.key}={value}')}"


def _quoted(argument: str) -> str:
    """Double quotation marks work in every shell, Windows' too, unless the text has a character that they expand."""
    return shlex.quote(argument) if set(argument) & set('"$`\\!') else f'"{argument}"'


class Skipped(NamedTuple):
    place: str
    text: str
    reason: str
    has_figures: bool


class Unanswered(Exception):
    """A row cannot be read until a question is answered."""


class Ledger:
    def __init__(self, choices: TableChoices) -> None:
        self.choices = choices
        self.entries: dict[Spot, LedgerEntry] = {}
        self.questions: dict[str, Question] = {}
        self.bad_cells: dict[Problem, None] = {}
        self.notes: dict[Problem, None] = {}
        self.skipped: list[Skipped] = []

    def enter(self, spot: Spot, fate: Fate, reason: str) -> None:
        earlier = self.entries.get(spot)
        if earlier is None or _RANK[fate] > _RANK[earlier.fate]:
            self.entries[spot] = LedgerEntry(fate, reason)

    def enter_all(self, spots: Iterable[Spot], fate: Fate, reason: str) -> None:
        for spot in spots:
            self.enter(spot, fate, reason)

    def withdraw(self, spots: Iterable[Spot], reason: str) -> None:
        """Sets aside cells that were entered as used."""
        self.entries |= dict.fromkeys(spots, LedgerEntry(Fate.SET_ASIDE, reason))

    def ask(
        self, key: str, text: str, options: dict[str, str], *spots: Spot, place: str = "", remedy: str = ""
    ) -> str | None:
        """The answer, or None. Until there is one, the cells are marked as asked about."""
        if key not in self.questions:
            answer = self.choices.answers.get(key)
            place = place or (str(spots[0]) if spots else "")
            self.questions[key] = Question(key, place, text, options, remedy, answer if answer in options else None)
        question = self.questions[key]
        if question.answer is None:
            self.enter_all(spots, Fate.ASKED, question.text)
        return question.answer

    def need(self, key: str, text: str, options: dict[str, str], *spots: Spot, remedy: str = "") -> str:
        if (answer := self.ask(key, text, options, *spots, remedy=remedy)) is None:
            raise Unanswered
        return answer

    def refuse(self, place: str, message: str, *spots: Spot) -> None:
        self.bad_cells[Problem(place, message)] = None
        self.enter_all(spots, Fate.FAULT, message)

    def note(self, place: str, message: str) -> None:
        self.notes[Problem(place, message)] = None

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions.values() if question.answer is None]

    def obstacles(self) -> list[Problem]:
        """What stands in the way of importing."""
        return [*(question.as_refusal for question in self.open_questions), *self.bad_cells]
