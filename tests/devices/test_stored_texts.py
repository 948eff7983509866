"""Texts that are in a lab's database already are still understood, and nothing depends on their wording."""

import pytest
from django.db.models import QuerySet
from django.urls import reverse

from labmpe.devices import services
from labmpe.devices.importing.sources import describe_sources, sources_of
from labmpe.devices.importing.values import gain_key, stored_settings
from labmpe.devices.models import Device, SourceTable
from labmpe.lab.errors import Stale
from labmpe.lab.models import Action, Change
from tests.devices.typist import Typist
from tests.tabular.samples import tabbed


def test_a_change_stored_with_the_former_label_is_shown_undone_and_redone(engineer, device, client_of):
    me = Typist(engineer, device)
    before = me.now().evaluation
    me.type("device", "", "regimes", "fcc\nised-6")
    after = me.now().evaluation
    # History refuses updates, so the plain query set writes what an earlier version stored.
    assert QuerySet(Change).filter(action=me.snapshot.action, label="Standards").update(label="Regimes") == 1
    assert "Regimes" in client_of(engineer).get(reverse("device-history", args=[device.pk])).text
    for summary, evaluation in [("Undid", before), ("Redid", after), ("Undid", before)]:
        me.do("undo", action=me.snapshot.action.pk)
        assert (me.snapshot.action.summary, me.now().evaluation) == (
            f"{summary}: Changed Standards of the device",
            evaluation,
        )


def test_what_an_undo_takes_back_is_stored_and_is_not_read_from_its_summary(engineer, device):
    me = Typist(engineer, device)
    me.type("device", "", "model", "R-2")
    first = me.snapshot.action
    me.do("undo", action=first.pk)
    undo = me.snapshot.action
    QuerySet(Action).filter(pk=undo.pk).update(summary="Annulé")
    me.do("undo", action=undo.pk)
    assert (first.undoes, undo.undoes, me.snapshot.action.undoes) == (None, first, undo)
    assert me.snapshot.action.summary == f"Redid: {first.summary}"


def test_an_undo_that_an_earlier_version_stored_can_be_undone(engineer, device):
    me = Typist(engineer, device)
    me.type("device", "", "model", "R-2")
    me.do("undo", action=me.snapshot.action.pk)
    undo = me.snapshot.action
    QuerySet(Action).filter(pk=undo.pk).update(undoes=None)
    me.do("undo", action=undo.pk)
    assert (me.snapshot.action.summary, me.values("device", "")["model"]) == (f"Undid: {undo.summary}", "R-2")


def test_an_unseen_value_is_protected_even_if_it_is_the_word_that_history_has_for_a_move(engineer, device):
    me = Typist(engineer, device)
    seen = me.now().device.version
    me.type("measurement", "ch6", "channel", "moved")
    with pytest.raises(Stale, match="has just changed"):
        me.do("remove", version=seen, kind="measurement", uids=["ch6"])


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("", {}),
        ("±1.5 dB, peak", {"tolerance_db": "1.5", "power_kind": "peak"}),
        ("tune-up -3 dBm, time-averaged", {"target_dbm": "-3", "power_kind": "time-averaged"}),
        ("tune-up 20±1.50 dBm, duty 50 %", {"target_dbm": "20", "tolerance_db": "1.50", "duty_cycle_percent": "50"}),
        ("at 30 cm, cap 33 dBm EIRP", {"distance_cm": "30", "fcc_eirp_cap_dbm": "33"}),
    ],
)
def test_settings_that_an_import_stored_as_text_are_read(text, settings):
    assert stored_settings(text) == settings


def test_a_gain_is_stored_with_the_id_of_its_rule():
    assert gain_key({"antennas": ["A", "B"], "gain_rule": "cdd"}) == "A + B, cdd"
    assert gain_key({"antennas": ["A"], "gain_rule": "cdd"}) == "A"


@pytest.mark.parametrize(("stored", "changed"), [({"duty_cycle_percent": "50"}, 0), ("duty 50 %", 0), ("duty 40 %", 1)])
def test_an_imported_row_is_marked_as_changed_only_if_its_values_differ(engineer, client_of, stored, changed):
    client, url = client_of(engineer), "/devices/import/"
    form = {"text": tabbed("Mode|MHz|Power (dBm)|Gain (dBi)|Duty cycle (%) // b|2412|20|2|50")}
    client.post(url, form | {"import": "1", "shown": client.post(url, form).context["proposal"].digest})
    source = SourceTable.objects.get()
    SourceTable.objects.update(rows={uid: row | {"settings": stored} for uid, row in source.rows.items()})
    snapshot = services.read(Device.objects.get().pk)
    (described,) = describe_sources(sources_of(snapshot.device), snapshot.evaluation, None)
    assert described["changed"] == changed
