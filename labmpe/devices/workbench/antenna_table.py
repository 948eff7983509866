"""The dialog that shows what a pasted antenna table would set, and what it would leave open."""

from collections.abc import Iterator

from django.http import QueryDict

from labmpe.devices.editing.antenna_matching import EVERY, NEW, SKIP
from labmpe.devices.editing.antenna_table import AntennaPlan, apply_table
from labmpe.devices.sheet.convert import to_evaluation
from labmpe.devices.workbench.panels import Context
from labmpe.devices.workbench.state import WorkbenchState
from labmpe.exposure import BadInput, Evaluation, display
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.schema import Mode
from labmpe.exposure.power.gain import BandGain, directional_gain_dbi
from labmpe.exposure.power.radiated import band_of, work_out_radiated_powers
from labmpe.messages import say

_ROUNDING_DB = 0.1


def antenna_table_context(workbench: WorkbenchState, query: QueryDict) -> Context:
    text, sheet = query.get("text", ""), workbench.sheet.copy()
    if not text.strip():
        return {"names": [antenna.name for antenna in sheet.children("antenna")]}
    try:
        plan = apply_table(sheet, text, {key: query.get(key, "") for key in query})
        cautions = list(_cautions(plan, to_evaluation(sheet))) if plan.is_ready else []
    except BadInput as refusal:
        return {"text": text, "problems": refusal.lines()}
    existing = {antenna.uid: antenna.name for antenna in workbench.sheet.children("antenna")}
    every = {EVERY: "Every antenna"} if len(existing) > 1 else {}
    labels = list(dict.fromkeys(setting.label for settings in plan.settings.values() for setting in settings))
    by_label = {name: {one.label: one for one in settings} for name, settings in plan.settings.items()}
    return {
        "text": text,
        "plan": plan,
        "matches": list(zip(plan.table.antennas, plan.targets, strict=True)) if existing else [],
        "options": existing | every | {NEW: "A new antenna", SKIP: "Leave it out"},
        "labels": labels,
        "rows": [(name, [settings.get(label) for label in labels]) for name, settings in by_label.items()],
        "cautions": cautions,
    }


def _cautions(plan: AntennaPlan, evaluation: Evaluation) -> Iterator[str]:
    if any(setting.lowers_exposure for settings in plan.settings.values() for setting in settings):
        yield say("workbench.antenna-table.lower-gains")
    modes = [mode for _, _, mode in evaluation.modes()]
    used = {name for mode in modes for name in mode.antennas}
    if used and (unused := [quote(name) for name in plan.settings if name not in used]):
        yield say("workbench.antenna-table.unused-antennas", antennas=", ".join(unused))
    if hidden := [one for one in modes if one.directional_gain_dbi is not None]:
        yield say("workbench.antenna-table.declared-gains", modes=_names(hidden))
    missing = {
        finding.place.path.partition(".measurements")[0]
        for finding in work_out_radiated_powers(evaluation)[1]
        if finding.code == "missing-gain"
    }
    lacking = [mode for path, _, mode in evaluation.modes() if path in missing]
    if unwired := [mode for mode in lacking if not mode.antennas]:
        yield say("workbench.antenna-table.no-antennas", modes=_names(unwired))
    if uncovered := [mode for mode in lacking if mode.antennas]:
        yield say("workbench.antenna-table.no-gain", modes=_names(uncovered))
    if lower := [mode for mode in modes if _is_below_the_table(mode, plan, evaluation)]:
        yield (say("workbench.antenna-table.higher-directional-gain", modes=_names(lower)))


def _is_below_the_table(mode: Mode, plan: AntennaPlan, evaluation: Evaluation) -> bool:
    if len(mode.antennas) < 2 or mode.directional_gain_dbi is not None or not (band := band_of(mode)):
        return False
    stated = [
        float(gain.dbi)
        for gain in plan.table.directional_gains
        if not gain.span or (gain.span.mhz[0] <= band[1] and band[0] <= gain.span.mhz[1])
    ]
    antennas = (antenna for antenna in evaluation.antennas if antenna.name in mode.antennas)
    found = [BandGain(antenna, band).net_dbi(None, whole_band=True) for antenna in antennas]
    gains = [gain for gain in found if gain is not None]
    return bool(stated) and len(gains) == len(found) and max(stated) > directional_gain_dbi(mode, gains) + _ROUNDING_DB


def _names(modes: list[Mode]) -> str:
    names = [
        f"{quote(mode.name)} ({display.span(band)} MHz)" if (band := band_of(mode)) else quote(mode.name)
        for mode in modes
    ]
    return ", ".join([*names[:4], *(["…"] if len(names) > 4 else [])])
