"""What is read from an antenna table. A figure is used, listed as not used, asked about or refused."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from labmpe.exposure.errors import Problem
from labmpe.tabular.antenna_tables.bands import Span
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.antenna_names import number_in

LEAVE_OUT = "leave-out"
# "Ant 1-4", "Ant 1, 2" or "Ant 1/Ant 2"
_SEVERAL = re.compile(r"(\D*?)(\d{1,2})(?: ?[-~–] ?(?:\1)?(\d{1,2})|(?: ?[,/&+] ?(?:\1)?\d{1,2})+)")


class AntennaQuestion(NamedTuple):
    key: str
    text: str
    options: dict[str, str]
    answer: str


class Gain(NamedTuple):
    span: Span | None
    """None for all frequencies."""
    dbi: Decimal
    place: str


@dataclass
class TableAntenna:
    name: str
    details: dict[str, list[str]] = field(default_factory=dict)
    """Its ports, types and models, by the key of the evaluation file."""
    gains: list[Gain] = field(default_factory=list)
    losses: list[Decimal] = field(default_factory=list)
    """The cable loss beside each gain. Empty if the table says nothing of it."""


@dataclass
class AntennaTable:
    answers: Mapping[str, str]
    by_name: dict[str, TableAntenna] = field(default_factory=dict)
    questions: list[AntennaQuestion] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    directional_gains: list[Gain] = field(default_factory=list)
    """They are set on no antenna."""

    @property
    def antennas(self) -> list[TableAntenna]:
        return list(self.by_name.values())

    @property
    def is_settled(self) -> bool:
        return all(question.answer for question in self.questions)

    def antennas_named(self, name: str) -> list[TableAntenna]:
        """Those that are not there yet are added."""
        names = [name]
        if (match := _SEVERAL.fullmatch(name)) and number_in(match[1] + match[2]):
            numbers = range(int(match[2]), int(match[3]) + 1) if match[3] else map(int, re.findall(r"\d+", name))
            names = [f"{match[1]}{number}" for number in numbers] or names
        return [self.by_name.setdefault(units.plain(one).replace(" ", ""), TableAntenna(one)) for one in names]

    def ask(self, key: str, text: str, options: dict[str, str]) -> str:
        """The answer, which is empty while the question is open."""
        answer = self.answers[key] if self.answers.get(key) in options else ""
        if all(question.key != key for question in self.questions):
            self.questions.append(AntennaQuestion(key, text, options, answer))
        return answer

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def refuse(self, place: str, message: str) -> None:
        if (problem := Problem(place, message)) not in self.problems:
            self.problems.append(problem)
