from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from labmpe.exposure import BadInput
from labmpe.lab import history
from labmpe.lab.errors import Stale, WrongState
from labmpe.lab.models import LabProfile
from reports.models import Report, Revision
from reports.options import Options
from tests import cast
from tests.racing import at_once
from tests.reports import steps


def test_numbers_follow_the_labs_pattern_and_pass_over_typed_ones(engineer, device):
    LabProfile(number_pattern="FA{yy}-{n:3}").save()
    year = timezone.localdate().year % 100
    steps.create(engineer, device, number=f"fa{year}-002")
    assert [steps.create(engineer, device).report.number for _ in range(2)] == [f"FA{year}-001", f"FA{year}-003"]


@pytest.mark.parametrize("twin", ["RF 7", "rf 7", " RF   7 ", "ＲＦ ７"])
def test_a_number_is_taken_whatever_its_case_spacing_or_width(engineer, device, twin):
    steps.create(engineer, device, number="RF 7")
    with pytest.raises(BadInput, match="number: Another report has"):
        steps.create(engineer, device, number=twin)
    assert Report.objects.count() == 1


def test_reports_created_at_once_get_consecutive_numbers(transactional_db, engineer, device):
    LabProfile(number_pattern="R{n}").save()
    created = at_once(*[lambda: steps.create(engineer, device).report.number] * 8)
    assert set(created) == {f"R{n}" for n in range(1, 9)}


def test_of_those_who_type_one_number_at_once_one_gets_it(transactional_db, engineer, device):
    outcomes = at_once(*[lambda: steps.create(engineer, device, number="R1")] * 4)
    assert sorted(type(outcome).__name__ for outcome in outcomes) == ["BadInput"] * 3 + ["Revision"]


@pytest.mark.parametrize(
    ("options", "place"),
    [
        ({"layout": "plain"}, "layout"),
        ({"regimes": ("eu",)}, "regimes"),
        ({"regimes": ()}, "regimes"),
        ({"received_on": date(2024, 3, 2), "tested_from": date(2024, 3, 1)}, "tested_from"),
        ({"tested_from": date(2024, 3, 2), "tested_to": date(2024, 3, 1)}, "tested_to"),
        ({"received_on": date(2024, 3, 2), "tested_to": date(2024, 3, 1)}, "tested_to"),
        ({"received_on": date(24, 3, 2)}, "received_on"),
        ({"number": "two\nlines"}, "number"),
        ({"number": "N" * 61}, "number"),
        ({"number": "\u200b"}, "number"),
        ({"remarks": "null \x00"}, "remarks"),
        ({"remarks": "x" * 5001}, "remarks"),
        ({"parent_number": "FR-1"}, "parent_number"),
    ],
)
def test_a_bad_setting_is_refused_by_name(engineer, device, options, place):
    with pytest.raises(BadInput) as refusal:
        steps.create(engineer, device, **options)
    assert [problem.place for problem in refusal.value.problems] == [place]
    assert not Report.objects.exists()


def test_a_change_of_settings_is_in_the_history_with_old_and_new(engineer, draft):
    steps.configure(engineer, draft, layout="worked", figure=True)
    changes = history.actions_on(draft.report).first().changes.order_by("id")
    assert [str(change) for change in changes] == ["Layout: Sporton style → Worked", "Figure: no → yes"]


def test_settings_saved_from_a_forgotten_tab_are_refused(engineer, colleague, draft):
    version = draft.report.version
    steps.configure(colleague, draft, version, remarks="Theirs")
    with pytest.raises(Stale):
        steps.configure(engineer, draft, version, remarks="Mine")
    assert Revision.objects.get().remarks == "Theirs"


def test_a_revision_starts_from_the_last_ones_settings_and_keeps_the_number(engineer, reviewer, device, quick_pdfs):
    first = steps.create(engineer, device, number="R1", layout="worked", remarks="Indoor use")
    second = steps.revise(engineer, steps.approve(reviewer, steps.submit(engineer, first)), "New antenna")
    assert (second.number, second.state, second.reason) == (2, "draft", "New antenna")
    assert Options.of(second) == Options.of(first)
    with pytest.raises(BadInput, match="keeps its number"):
        steps.configure(engineer, second, number="R2")


def test_discarding_a_first_draft_frees_its_number_and_keeps_its_history(engineer, device):
    first = steps.create(engineer, device, number="R1")
    assert steps.discard(engineer, first).state == "discarded"
    assert steps.create(engineer, device, number="R1").report_id != first.report_id
    assert history.actions_on(first.report).count() == 2


def test_discarding_a_later_draft_goes_back_to_the_issued_revision(engineer, issued):
    second = steps.submit(engineer, steps.revise(engineer, issued))
    back = steps.discard(engineer, steps.recall(engineer, second))
    assert (back.number, back.state, back.sha256) == (1, "approved", issued.sha256)
    assert steps.revise(engineer, back).number == 2


ALLOWED = {
    "draft": {"configure", "submit", "discard"},
    "in-review": {"approve", "send_back", "recall"},
    "approved": {"revise", "withdraw"},
    "withdrawn": {"revise"},
    "discarded": set(),
}
PATHS = {
    "draft": [],
    "in-review": ["submit"],
    "approved": ["submit", "approve"],
    "withdrawn": ["submit", "approve", "withdraw"],
    "discarded": ["discard"],
}
STEPS = sorted(set().union(*ALLOWED.values()))
REVIEWERS = {"approve", "send_back", "withdraw"}


def take(step, actor, revision):
    return getattr(steps, step)(actor, revision)


@pytest.mark.parametrize("state", ALLOWED)
def test_each_state_refuses_every_step_but_its_own(engineer, reviewer, draft, quick_pdfs, state):
    revision = draft
    for step in PATHS[state]:
        revision = take(step, reviewer if step in REVIEWERS else engineer, revision)
    before = list(Revision.objects.values())
    for step in set(STEPS) - ALLOWED[state]:
        with pytest.raises(WrongState):
            take(step, reviewer if step in REVIEWERS else engineer, revision)
    assert revision.state == state and list(Revision.objects.values()) == before


@pytest.mark.parametrize("step", STEPS)
def test_each_step_checks_the_role_itself(engineer, reviewer, draft, step):
    outsiders = [cast.person("other", "viewer", "admin")]
    if step != "revise":
        outsiders.append(engineer if step in REVIEWERS else reviewer)
    for outsider in outsiders:
        with pytest.raises(PermissionDenied):
            take(step, outsider, draft)
