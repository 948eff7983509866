"""The questions to answer before radios are copied."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django import forms
from django.http import QueryDict

from labmpe.devices.editing.distances import distances_of
from labmpe.devices.reuse.copying import (
    ANTENNA_CELLS,
    CopyChoices,
    antennas_of,
    modes_above_target,
    regimes_without_modes,
)
from labmpe.devices.reuse.origins import HOST_CHANGED
from labmpe.devices.reuse.sources import RadioSource
from labmpe.devices.reuse.suggestions import describe_antenna
from labmpe.devices.services import Snapshot
from labmpe.devices.sheet import Item, Sheet
from labmpe.devices.sheet.distances import with_unit
from labmpe.devices.views.forms import CellField
from labmpe.exposure.evaluation.schema import MEASURED_KEYS
from labmpe.exposure.regimes import all_regimes
from labmpe.messages import say

MAX_NAMED_MODES = 4
NO_FCC_ID = "-"


def _question(label: str, missing: str, **choices: str) -> forms.ChoiceField:
    messages = {"required": missing, "invalid_choice": missing}
    return forms.ChoiceField(label=label, choices=choices, widget=forms.RadioSelect, error_messages=messages)


def _which_fcc_id(device_fcc_id: str, contained: str) -> forms.ChoiceField:
    """A host has an ID of its own and that of its module. A radio may belong to either."""
    question = _question(say("reuse.fcc-id.question"), say("reuse.fcc-id.missing"))
    question.choices = {
        contained: say("reuse.fcc-id.contained", fcc_id=contained),
        device_fcc_id: say("reuse.fcc-id.own", fcc_id=device_fcc_id),
        NO_FCC_ID: say("reuse.fcc-id.none"),
    }
    return question


class AddRadios(forms.Form):
    use_required_attribute = False

    version = forms.CharField(widget=forms.HiddenInput, required=False)
    stamp = forms.CharField(widget=forms.HiddenInput, required=False)
    radios = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": say("reuse.radios.missing"), "invalid_choice": say("reuse.radios.unknown")},
    )
    antennas = _question(
        say("reuse.antennas.question"),
        say("reuse.antennas.missing"),
        same=say("reuse.antennas.same"),
        other=say("reuse.antennas.different"),
    )
    together = _question(
        say("reuse.together.question"),
        say("reuse.together.missing"),
        all=say("reuse.together.all"),
        alone=say("reuse.together.alone"),
    )
    new_markets = _question(
        say("reuse.markets.question"),
        say("reuse.markets.missing"),
        same=say("reuse.markets.same"),
        off=say("reuse.markets.off"),
    )
    fcc_id = CellField(
        "contains_fcc_id", help_text="The report prints it. Clear it if the radio is not a certified module."
    )

    def __init__(self, data: QueryDict | None, host: Snapshot, source: RadioSource, ticked: list[str]) -> None:
        self.host, self.source = host, source
        self.source_radios = source.sheet.children("radio")
        identity = source.evaluation.device
        super().__init__(data, initial={"radios": ticked or [radio.uid for radio in self.source_radios]})
        if identity.fcc_id and identity.contains_fcc_id:
            self.fields["fcc_id"] = _which_fcc_id(identity.fcc_id, identity.contains_fcc_id)
        else:
            self.initial["fcc_id"] = identity.fcc_id or identity.contains_fcc_id
        self.fields["radios"].choices = [(r.uid, self._describe(r)) for r in self.source_radios]  # type: ignore[attr-defined]
        if "grouping" not in host.sheet.device.values or not host.sheet.children("radio"):
            del self.fields["together"]
        if any(self._missing_regimes.values()):
            self.fields["new_markets"].required = False
            self.fields["new_markets"].help_text = " ".join(
                say(
                    "reuse.markets.no-modes",
                    radio=radio.name,
                    standards=", ".join(all_regimes()[regime].name for regime in missing),
                )
                for radio, missing in self._missing_regimes.items()
                if missing
            )
        else:
            del self.fields["new_markets"]

    @cached_property
    def _missing_regimes(self) -> dict[Item, list[str]]:
        return {r: regimes_without_modes(self.host.sheet, self.source.sheet, r) for r in self.source_radios}

    def _describe(self, radio: Item) -> str:
        names = list(dict.fromkeys(mode.name for mode in self.source.sheet.children("mode", radio.uid)))
        shown = ", ".join(names[:MAX_NAMED_MODES]) + (", …" if len(names) > MAX_NAMED_MODES else "")
        return f"{radio.name} ({shown})" if names else radio.name

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        if answers.get("version") != str(self.host.device.version):
            self.add_error(None, HOST_CHANGED)
        if answers.get("stamp") != self.source.listing.stamp:
            self.add_error(None, say("reuse.refusal.source-changed"))
        asked = any(
            missing for radio, missing in self._missing_regimes.items() if radio.uid in answers.get("radios", ())
        )
        if asked and answers.get("new_markets") == "":
            self.add_error("new_markets", self.fields["new_markets"].error_messages["required"])
        return answers

    def choices(self) -> CopyChoices:
        answers = self.cleaned_data
        return CopyChoices(
            radios=answers["radios"],
            with_antennas=answers["antennas"] == "same",
            fcc_id="" if answers["fcc_id"] == NO_FCC_ID else answers["fcc_id"],
            together=answers.get("together", "all"),
            new_markets=answers.get("new_markets") or "same",
        )

    def source_antennas(self) -> list[tuple[str, str]]:
        sheet = self.source.sheet
        antennas = [
            (antenna.name, describe_antenna(antenna.values)) for antenna in antennas_of(sheet, self.source_radios)
        ]
        declared = {mode.values.get("directional_gain_dbi") for mode in sheet.all_modes()}
        gains = ", ".join(f"{gain} dBi" for gain in sorted(filter(None, declared), key=float))
        return [*antennas, ("Declared gains", gains)] if gains else antennas

    def notes(self) -> Iterator[str]:
        """What is not copied, and what is copied but may differ in this device."""
        sheet = self.source.sheet
        parts = [item for item in sheet.items.values() if item.kind in ("mode", "measurement")]
        cells = {name for item in parts for name in item.values}
        theirs, ours = _distances(sheet, sheet.all_modes()), _distances(self.host.sheet, [])
        if theirs != ours:
            yield say("reuse.note.distance", source_distance=theirs, device_distance=ours)
        if not cells.isdisjoint(MEASURED_KEYS):
            yield say("reuse.note.measured-values")
        if not cells.isdisjoint(ANTENNA_CELLS):
            yield say("reuse.note.radiated-values")
        if modes_above_target(sheet):
            yield say("reuse.note.target-power")
        if any(float(item.values.get("duty_cycle_percent", 100)) < 100 for item in parts):
            yield say("reuse.note.duty-cycles")
        if "grouping" in sheet.device.values and len(self.source_radios) > 1:
            yield say("reuse.note.groups")


def _distances(sheet: Sheet, modes: list[Item]) -> str:
    found = {cm for mode in modes or [None] for cm in distances_of(sheet, mode).values()}  # type: ignore[list-item]
    return ", ".join(dict.fromkeys(map(with_unit, sorted(found, key=float))))
