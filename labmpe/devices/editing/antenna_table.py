"""Setting antennas from a pasted table. The dialog shows a plan that is made on a copy of the sheet."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from hashlib import sha256
from typing import NamedTuple

from labmpe.devices.editing.antenna_matching import EVERY, NEW, SKIP, match_antennas
from labmpe.devices.editing.cells import gains_of, set_gains
from labmpe.devices.editing.parts import Done, free_name, typed
from labmpe.devices.sheet import Item, Sheet
from labmpe.devices.sheet.fields import BAND_DASH, FIELDS
from labmpe.exposure import BadInput
from labmpe.exposure.display import NOTHING
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.quantities import as_text
from labmpe.messages import say
from labmpe.tabular.antenna_tables.model import AntennaTable, Gain, TableAntenna
from labmpe.tabular.antenna_tables.reader import read_antenna_table
from labmpe.tabular.merge.matching import name_key
from labmpe.tabular.vocabulary import bands
from labmpe.tabular.vocabulary.bands import BandEdges

ANSWER, TARGET = "answer:", "target:"
"""The prefixes of the form's fields. The key of a question, or the name of a table's antenna, follows."""
_WIDEST_BAND = Decimal("1.21")
"""The ratio of a band's edges, as in 5925–7125 MHz. A wider mode spans several bands."""


class AntennaChange(NamedTuple):
    label: str
    old: str
    new: str
    lowers_exposure: bool = False


@dataclass
class AntennaPlan:
    table: AntennaTable
    targets: list[str]
    """For each antenna of the table, where its figures go. Empty until the engineer has chosen."""
    settings: dict[str, list[AntennaChange]] = field(default_factory=dict)
    """By the name of the device's antenna."""

    @property
    def is_ready(self) -> bool:
        return self.table.is_settled and all(self.targets) and bool(self.settings)

    @property
    def digest(self) -> str:
        """Sent back with the form, so that nothing is set but what was shown."""
        return sha256(repr(self.settings).encode()).hexdigest()


def paste_antennas(sheet: Sheet, *, text: str, shown: str, **choices: str) -> Done:
    plan = apply_table(sheet, text, choices)
    if not plan.is_ready:
        raise BadInput.at("", say("editing.antenna-table.unanswered"))
    if shown != plan.digest:
        raise BadInput.at("", say("editing.antenna-table.changed"))
    return Done(say("history.antennas.pasted", count=len(plan.settings)))


def apply_table(sheet: Sheet, text: str, choices: Mapping[str, str]) -> AntennaPlan:
    """Changes the sheet as far as the choices allow."""
    answers = {key.removeprefix(ANSWER): answer for key, answer in choices.items() if key.startswith(ANSWER)}
    table, existing = read_antenna_table(text, answers), list(sheet.children("antenna"))
    offered = {NEW, SKIP, *([EVERY] if existing else []), *(item.uid for item in existing)}
    targets = [
        chosen if (chosen := choices.get(TARGET + antenna.name, "")) in offered else matched
        for antenna, matched in zip(table.antennas, match_antennas(table, existing), strict=True)
    ]
    sources: dict[Item, list[TableAntenna]] = defaultdict(list)
    for antenna, target in zip(table.antennas, targets, strict=True):
        found = [item for item in existing if target in (EVERY, item.uid)]
        for item in [_new_antenna(sheet, antenna.name)] if target == NEW else found:
            sources[item].append(antenna)
    plan, in_use = AntennaPlan(table, targets), _frequencies_in_use(sheet)
    for item, antennas in sources.items():
        gains = [gain for antenna in antennas for gain in antenna.gains]
        if is_replaced := _is_another_antenna(item, antennas):
            table.note(say("editing.antenna-table.replaced", antenna=quote(item.name)))
            item.put("size_cm", "")
        plan.settings[item.name] = [
            *_set_gains(item, _highest_by_band(gains, in_use, table), keeps_others=not is_replaced),
            *_set_loss(item, antennas, table, keeps_old=not is_replaced),
            *_set_details(item, antennas),
        ]
    return plan


def _is_another_antenna(antenna: Item, sources: list[TableAntenna]) -> bool:
    """By the model or, where one side has none, by the type. The figures of two antennas are never mixed."""
    for name in ("model", "type"):
        given = dict.fromkeys(text for source in sources for text in source.details.get(name, ()))
        if given and (old := antenna.values.get(name)):
            return name_key(old) != name_key(" / ".join(given))
    return False


def _new_antenna(sheet: Sheet, name: str) -> Item:
    name, siblings = typed("antenna", "name", name, quote(name)), sheet.children("antenna")
    is_taken = any(other.name == name for other in siblings)
    return sheet.append("antenna", values={"name": free_name(siblings, name) if is_taken else name})


def _frequencies_in_use(sheet: Sheet) -> dict[str, list[Decimal]]:
    """By the name of a band, such as "2.4 GHz": the frequencies and band edges of the device's modes."""
    found: dict[str, list[Decimal]] = defaultdict(list)
    for mode in sheet.all_modes():
        if (band := _ends(mode.values.get("band_mhz"))) and band[1] < _WIDEST_BAND * band[0]:
            found[bands.family(bands.middle(band))] += band
        for text in {row.values.get("mhz", "") for row in sheet.children("measurement", mode.uid)} - {""}:
            found[bands.family(Decimal(text))].append(Decimal(text))
    return found


def _ends(band: str | None) -> BandEdges | None:
    low, _, high = (band or "").partition(BAND_DASH)
    return (Decimal(low), Decimal(high)) if band else None


def _highest_by_band(
    gains: list[Gain], in_use: dict[str, list[Decimal]], table: AntennaTable
) -> dict[BandEdges | None, Decimal]:
    """A band that the table only names reaches as far as the device's modes in it do, such as to channel 14."""
    highest: dict[BandEdges | None, Decimal] = {}
    for span, dbi, _ in gains:
        band = span.mhz if span else None
        if span and span.kind == "whole":
            family = bands.family(bands.middle(span.mhz))
            alike = (one.span for one in gains if one.span and one.span.kind == "whole")
            ends = [end for one in alike if bands.family(bands.middle(one.mhz)) == family for end in one.mhz]
            ends += in_use.get(family, [])
            band = min(ends), max(ends)
        if highest.get(band, dbi) != dbi:
            table.note(say("editing.antenna-table.highest-gain-used"))
        highest[band] = max(dbi, highest.get(band, dbi))
    return highest


def _set_gains(antenna: Item, gains: dict[BandEdges | None, Decimal], *, keeps_others: bool) -> list[AntennaChange]:
    """A gain replaces those that lie within its band. One that reaches further stays, and the higher one counts."""
    before = [(_ends(band), band, Decimal(dbi)) for band, dbi in gains_of(antenna)]
    kept = [entry for entry in before if not any(_is_within(entry[0], band) for band in gains)]
    entries, settings = [(text, as_text(dbi)) for _, text, dbi in kept if keeps_others], []
    for band, dbi in gains.items():
        text = BAND_DASH.join(map(as_text, band)) if band else None
        replaced = [old for ends, _, old in before if _is_within(ends, band)]
        entries.append((text, as_text(dbi)))
        old = ", ".join(f"{as_text(one)} dBi" for one in replaced)
        settings.append(
            AntennaChange(_band_label(text), old, f"{as_text(dbi)} dBi", any(one > dbi for one in replaced))
        )
    set_gains(antenna, entries)
    for _, text, dbi in kept:
        old = f"{as_text(dbi)} dBi"
        settings.append(AntennaChange(_band_label(text), old, old if keeps_others else NOTHING))
    return settings


def _is_within(inner: BandEdges | None, outer: BandEdges | None) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1] if inner and outer else inner == outer


def _band_label(band: str | None) -> str:
    return f"{band} MHz" if band else "All frequencies"


def _set_loss(
    antenna: Item, sources: list[TableAntenna], table: AntennaTable, *, keeps_old: bool
) -> list[AntennaChange]:
    old = Decimal(antenna.values.get("cable_loss_db", 0))
    losses = {loss for source in sources for loss in source.losses}
    if len(losses) > 1:
        table.note(say("editing.antenna-table.lowest-loss-used"))
    if old and not losses and keeps_old:
        text = say("editing.antenna-table.keep-loss")
        options = {"clear": say("editing.antenna-table.clear-loss"), "keep": say("editing.antenna-table.same-cable")}
        keeps_old = table.ask("keep-loss", text, options) == "keep"
    new = min(losses, default=old if keeps_old else Decimal(0))
    if new != old:
        antenna.put("cable_loss_db", as_text(new) if new else "")
    shown_old = f"{as_text(old)} dB" if old else ""
    return [AntennaChange("Cable loss", shown_old, f"{as_text(new)} dB", bool(old) and new > old)] if old or new else []


def _set_details(antenna: Item, sources: list[TableAntenna]) -> list[AntennaChange]:
    settings = []
    for name in ("port", "type", "model"):
        if texts := dict.fromkeys(text for source in sources for text in source.details.get(name, ())):
            label = FIELDS["antenna"][name].name
            new = typed("antenna", name, " / ".join(texts), f"{antenna.name}, {label}")
            settings.append(AntennaChange(label, antenna.values.get(name, ""), new))
            antenna.put(name, new)
    return settings
