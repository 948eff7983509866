"""What each panel of the workbench shows, for its template."""

from typing import Any, NamedTuple

from labmpe.devices.decisions import rules_used
from labmpe.devices.editing.distances import is_used_close
from labmpe.devices.reuse import origins
from labmpe.devices.sheet import Item
from labmpe.devices.sheet.distances import with_unit
from labmpe.devices.sheet.fields import DEFAULTS, FIELDS, Field, field_named, gain_band
from labmpe.devices.sheet.items import GAIN, REGIME_DISTANCE
from labmpe.devices.workbench import grid
from labmpe.devices.workbench.groups import GroupTable
from labmpe.devices.workbench.state import WorkbenchState, element_id
from labmpe.exposure.evaluation.schema import BODY_PART_NAMES
from labmpe.exposure.regimes import ENVIRONMENT_NAMES, all_regimes
from labmpe.exposure.result import Group, RegimeResult, Row
from labmpe.messages import say

Context = dict[str, Any]


class Control(NamedTuple):
    """A cell shown as an ordinary form control."""

    name: str
    spec: Field
    value: str
    default: str = ""

    @property
    def chosen(self) -> list[str]:
        return (self.value or self.default).split("\n")

    @property
    def shown(self) -> str:
        return self.spec.shown(self.value)

    @property
    def placeholder(self) -> str:
        return self.spec.shown(self.default)


def controls(item: Item, defaults: dict[str, str]) -> dict[str, Control]:
    return {
        name: Control(name, spec, item.values.get(name, ""), defaults.get(name, ""))
        for name, spec in FIELDS[item.kind].items()
    }


def rules_context(
    workbench: WorkbenchState, regime_result: RegimeResult, parts: list[Row | Group] | None = None
) -> Context:
    """For rules.html: the rules that decide these rows and groups, or else any in the regime."""
    regime = regime_result.regime
    rules = [(used, (regime.id, used.rule.id) in workbench.checks) for used in rules_used(regime_result, parts)]
    return {"regime": regime, "rules": rules}


def radio_panel(workbench: WorkbenchState, radio: Item) -> Context:
    columns = workbench.columns[radio.uid]
    return {
        "radio": radio,
        "id": element_id("radio", radio.uid),
        "columns": columns,
        "first_sar": "sar_10g_w_kg" if workbench.snapshot.evaluation.body_part == "limb" else "sar_1g_w_kg",
        "headings": grid.headings(workbench, columns),
        "bodies": [grid.mode_body(workbench, mode) for mode in workbench.sheet.children("mode", radio.uid)],
    }


def measurements_panel(workbench: WorkbenchState) -> Context:
    return {"radios": [radio_panel(workbench, radio) for radio in workbench.sheet.children("radio")]}


def antennas_panel(workbench: WorkbenchState) -> Context:
    names = [*FIELDS["antenna"], *(f"{GAIN}{suffix}" for suffix in workbench.gain_columns)]
    given = {suffix for antenna in workbench.sheet.children("antenna") for suffix in antenna.family(GAIN)}
    return {
        "bands": [(gain_band(suffix), suffix in given) for suffix in workbench.gain_columns],
        "antennas": [
            (antenna, element_id("antenna", antenna.uid), [(name, antenna.values.get(name, "")) for name in names])
            for antenna in workbench.sheet.children("antenna")
        ],
    }


def groups_panel(workbench: WorkbenchState) -> Context:
    table = GroupTable(workbench)
    return {"table": table, "stated": table.is_stated, "members": table.radios, "groups": table.groups}


def device_panel(workbench: WorkbenchState) -> Context:
    device = workbench.sheet.device
    distance = (DEFAULTS | device.values)["distance_cm"]
    regimes = dict.fromkeys([*workbench.snapshot.evaluation.regimes, *device.family(REGIME_DISTANCE)])
    names = [f"{REGIME_DISTANCE}{regime}" for regime in regimes]
    return {
        "controls": controls(device, DEFAULTS),
        "all_regimes": all_regimes().values(),
        "distances": [
            Control(name, spec, device.values.get(name, ""), distance)
            for name in names
            if (spec := field_named("device", name))
        ],
    }


def origins_panel(workbench: WorkbenchState) -> Context:
    device = workbench.snapshot.device
    radios: dict[tuple[str, bool], list[str]] = {}
    for copy in origins.compare_with_sources(device):
        radio = workbench.sheet.items.get(("radio", copy.origin.radio_uid))
        name = radio.name if radio else copy.origin.source_radio_name
        radios.setdefault((copy.origin.source_title, copy.needs_attention), []).append(name)
    return {
        "sources": [
            {"title": title, "needs_attention": needs_attention, "radios": names}
            for (title, needs_attention), names in sorted(radios.items(), key=lambda entry: not entry[0][1])
        ],
        "hosts": origins.uses_of(device).order_by().values("device").distinct().count(),
    }


def header_panel(workbench: WorkbenchState) -> Context:
    evaluation = workbench.snapshot.evaluation
    overridden = bool(evaluation.regime_distances_cm) or any(mode.distance_cm for *_, mode in evaluation.modes())
    use = [ENVIRONMENT_NAMES[evaluation.environment]]
    if is_used_close(workbench.sheet):
        use.append(BODY_PART_NAMES[evaluation.body_part])
    if evaluation.body_part != "implant":
        distance = with_unit(evaluation.distance_cm)
        use.append(say("workbench.header.distance-with-exceptions", distance=distance) if overridden else distance)
    return {"evaluation": evaluation, "use": use}
