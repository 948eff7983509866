"""Random work by several people, beside a plain record of the changes that each device holds."""

import random
from dataclasses import dataclass, field

import pytest
from django.core.exceptions import PermissionDenied

from labmpe.devices import services as devices
from labmpe.devices.reuse import origins
from labmpe.devices.reuse.copying import CopyChoices
from labmpe.devices.reuse.sources import CATALOGUES
from labmpe.lab import history
from reports import independent_review
from tests import cast
from tests.reports import steps

pytestmark = pytest.mark.usefixtures("quick_pdfs")

EDITS = [
    lambda data, chance: steps.wlan(data)["measurements"][0].update(chains_dbm=[chance.choice([10, 11]), 12]),
    lambda data, chance: steps.wlan(data).update(tolerance_db=1),
    lambda data, chance: steps.wlan(data).pop("tolerance_db", None),
    lambda data, chance: steps.wlan(data).update(measurements=steps.wlan(data)["measurements"][:2]),
    lambda data, chance: data.update(radios=data["radios"][:1]),
    lambda data, chance: data["device"].update(brand=chance.choice(["One", "Two"])),
]


@dataclass
class Record:
    """A device's unapproved changes under each regime: who made each, and the states that it was copied from."""

    device: object
    changes: dict = field(default_factory=lambda: {"fcc": set(), "eu": set()})

    @property
    def state(self):
        self.device.refresh_from_db()
        return self.device.pk, self.device.version

    def add(self, person, source=None):
        for regime, changes in self.changes.items():
            changes.add((person, ()))
            if source:
                changes |= {(editor, (*states, source.state)) for editor, states in source.changes[regime]}
        return self


class Lab:
    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.people = [cast.person(f"person{n}", "engineer", "reviewer") for n in range(4)]
        self.submitter, self.outsider = cast.person("submitter", "engineer"), cast.person("outsider", "reviewer")
        first = cast.device_of(self.people[0], cast.router(regimes=["fcc", "eu"], distance_cm=100))
        self.records = [Record(first).add(self.people[0])]
        self.outcomes = set()

    def changing(self, person, record, write):
        before = record.state
        write()
        if record.state != before:
            record.add(person)

    def edit(self, person, record):
        edit = self.chance.choice(EDITS)
        self.changing(person, record, lambda: steps.edit(person, record.device, lambda data: edit(data, self.chance)))

    def undo(self, person, record):
        if last := history.actions_on(record.device).filter(version__gt=1).first():
            pk = record.device.pk
            self.changing(person, record, lambda: devices.undo(actor=person, device_id=pk, action_id=last.pk))

    def duplicate(self, person, record):
        copy = devices.duplicate(actor=person, device_id=record.device.pk).device
        self.records.append(Record(copy).add(person, record))

    def take_radio(self, person, record):
        if (other := self.chance.choice(self.records)) is not record:
            source, version = CATALOGUES["device"].load(other.device.pk), record.state[1]
            choices = CopyChoices([source.sheet.children("radio")[0].uid], with_antennas=True)
            origins.add_radios(
                actor=person, device_id=record.device.pk, version=version, source=source, choices=choices
            )
            record.add(person, other)

    def review(self, person, record):
        regimes = self.chance.choice([("fcc",), ("eu",), ("fcc", "eu"), ("fcc", "eu")])
        draft = steps.create(self.submitter, record.device, regimes=regimes)
        in_review = steps.submit(self.submitter, draft, steps.answers_for(record.device))
        barred = {editor for regime in regimes for editor, _ in record.changes[regime]}
        assert set(independent_review.approvers(in_review.submissions.get())) == {*self.people, self.outsider} - barred
        self.outcomes.add(person in barred)
        if person in barred:
            with pytest.raises(PermissionDenied, match="You changed this device"):
                steps.approve(person, in_review)
        issued = steps.approve(self.outsider if person in barred else person, in_review)
        if self.chance.random() < 0.2:
            steps.withdraw(self.outsider, issued)
        else:
            for regime in regimes:
                record.changes[regime].clear()
                for other in self.records:
                    other.changes[regime] = {each for each in other.changes[regime] if record.state not in each[1]}


@pytest.mark.parametrize("seed", range(4))
def test_exactly_those_with_an_unapproved_change_may_not_approve(db, seed):
    lab = Lab(seed)
    moves = [lab.edit] * 4 + [lab.review] * 4 + [lab.undo, lab.duplicate, lab.take_radio, lab.take_radio]
    for _ in range(60):
        lab.chance.choice(moves)(lab.chance.choice(lab.people), lab.chance.choice(lab.records))
    assert lab.outcomes == {True, False}
