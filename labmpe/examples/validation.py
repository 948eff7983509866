"""The validation record: expected figures beside the ones that this version computes (ISO/IEC 17025, 7.11.2)."""

import platform
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

from labmpe import __version__
from labmpe.examples import all_examples, published
from labmpe.examples.comparison import COLUMNS as COLUMNS
from labmpe.examples.comparison import DB_TOLERANCE, RELATIVE_TOLERANCE, Case, PublishedComparison
from labmpe.examples.method_cases import method_cases
from labmpe.exposure import evaluate
from labmpe.exposure.methods import rules_of
from labmpe.exposure.methods.fcc_1307 import SarBased
from labmpe.exposure.regimes import all_regimes
from labmpe.messages import say

TOLERANCE_RULE = say("validation.tolerance", tolerance_db=DB_TOLERANCE, percent=f"{100 * RELATIVE_TOLERANCE:g}")
SCOPE = say("validation.scope")

_FIGURES = {
    "power_dbm": ("Power", "dBm"),
    "gain_dbi": ("Gain", "dBi"),
    "eirp_dbm": ("EIRP", "dBm"),
    "density_mw_cm2": ("Power density", "mW/cm²"),
    "limit_mw_cm2": ("Limit", "mW/cm²"),
    "ratio": ("Sum of ratios", ""),
}


@dataclass(frozen=True)
class ValidationRecord:
    version: str
    system: str
    made: datetime
    cases: tuple[Case, ...]

    @property
    def differing(self) -> int:
        return sum(case.differing for case in self.cases)

    @property
    def conclusion(self) -> str:
        count = sum(len(case.comparisons) for case in self.cases)
        if self.differing:
            return say("validation.conclusion.differ", count=self.differing, total=count)
        published = sum(len(case.comparisons) for case in self.cases if case.is_published)
        return say("validation.conclusion.agree", published=published, calculated=count - published)


def validation_record() -> ValidationRecord:
    cases = [
        _case(key, say("validation.case", letter=key.upper(), device=evaluation.device.name), _example_comparisons(key))
        for key, evaluation in all_examples().items()
    ]
    cases.append(_case("thresholds", "FCC exemption thresholds", _threshold_comparisons()))
    cases += method_cases()
    system = say(
        "validation.system", python=platform.python_version(), system=platform.system(), machine=platform.machine()
    )
    return ValidationRecord(__version__, system, datetime.now(UTC), tuple(cases))


def _case(key: str, title: str, comparisons: Iterator[PublishedComparison]) -> Case:
    return Case(title, published()[key]["about"], published()[key]["source"], tuple(comparisons))


def _example_comparisons(key: str) -> Iterator[PublishedComparison]:
    regime_result = evaluate(all_examples()[key]).regimes[0]
    lone_radio = f"{next(iter(regime_result.radios))}, " if len(regime_result.radios) == 1 else ""
    computed = {
        "rows": {
            n: (row.radiated.place.label.removeprefix(lone_radio), row.as_json())
            for n, row in enumerate(regime_result.rows)
        },
        "groups": {n: (group.place.label, group.as_json()) for n, group in enumerate(regime_result.groups)},
    }
    for kind, parts in computed.items():
        for n, figures in published()[key].get(kind, {}).items():
            label, values = parts.get(int(n), ("Not computed", {}))
            place = f"{int(n) + 1}. {label}" if kind == "rows" else label
            for name, printed in figures.items():
                exact = name == "limit_mw_cm2"
                yield PublishedComparison(
                    place, *_FIGURES[name], printed, values.get(name), "exact" if exact else "from readings"
                )


def _threshold_comparisons() -> Iterator[PublishedComparison]:
    table = published()["thresholds"]
    (pth,) = (each for rule in rules_of(all_regimes()["fcc"]) for each in rule.exemptions if isinstance(each, SarBased))
    for mhz, line in table["mhz"].items():
        for distance_cm, printed in zip(table["distances_cm"], line, strict=True):
            computed = pth.threshold_mw((float(mhz), float(mhz)), distance_cm)
            place = say("validation.row-in-cm", mhz=mhz, distance_cm=distance_cm)
            yield PublishedComparison(place, "Pth", "mW", printed, computed, "rounded")
