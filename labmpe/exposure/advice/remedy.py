"""What is offered to a group or a lone radio that does not pass, or barely does."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property, reduce
from typing import Literal, NamedTuple

from labmpe.exposure.advice.ceilings import Ceiling, headrooms, highest_gain, highest_powers
from labmpe.exposure.display import SHORTEST_MPE_DISTANCE_CM
from labmpe.exposure.evaluation.schema import Evaluation
from labmpe.exposure.findings import GroupPlace, Place
from labmpe.exposure.result import THIN_MARGIN_DB, Row
from labmpe.messages import say

Reason = Literal["fail", "thin", "understated", "loop", "too-close", "not-shown", "no-gain"]

_AIMS: dict[Reason, str] = {"understated": "advice.aim.unequal-chains", "loop": "advice.aim.loop"}
_MAX_NAMED = 3


def some_names(names: list[str], most: int) -> str:
    """The first `most` of them and the number of the others. One other is named too."""
    if (more := len(names) - most) > 1:
        return say("advice.names-and-more", names="; ".join(names[:most]), count=more)
    return "; ".join(names)


class Way(NamedTuple):
    """A way to a pass other than more distance, less gain or less power."""

    text: str
    changes: dict[str, str | Decimal]
    """What to enter, by its path in the file. Empty where it takes a measurement."""


@dataclass
class ModeRemedy:
    """A mode over its share of the limit. Either the gain or the powers bring it within; both are worked out on use."""

    place: Place
    ratio: float
    share: float
    rows: list[Row] = field(repr=False)

    @property
    def label(self) -> str:
        return self.place.label

    @cached_property
    def gain(self) -> Ceiling | None:
        return highest_gain(headrooms(self.rows, self.share))

    @cached_property
    def powers(self) -> tuple[Ceiling, ...]:
        return highest_powers(headrooms(self.rows, self.share))

    @property
    def gain_text(self) -> str:
        return self.gain.text if self.gain else ""

    @property
    def power_text(self) -> str:
        texts = [power.text for power in self.powers]
        return reduce(lambda first, second: say("advice.ceiling.both", first=first, second=second), texts or [""])

    @property
    def text(self) -> str:
        gain, powers = self.gain_text, self.power_text
        if gain and powers:
            return say("advice.ceiling.either", gain=gain, powers=powers)
        return gain or powers or say("advice.ceiling.none")


@dataclass
class Remedy:
    place: Place | GroupPlace
    reason: Reason
    distance_cm: str | None
    """None where no distance that can be entered is far enough."""
    distance_paths: dict[str, str]
    """The settings to raise to that distance: their paths in the file, and their names."""
    modes: list[ModeRemedy]
    """Radio by radio, worst first."""
    every_radio: bool
    """No one radio can make enough room, so all give way by the same number of dB."""
    other_ways: list[Way] = field(default_factory=list)

    @property
    def label(self) -> str:
        return self.place.label

    @property
    def aim(self) -> str:
        if self.reason == "thin":
            return say("advice.aim.margin", margin_db=THIN_MARGIN_DB)
        return say(_AIMS.get(self.reason, "advice.aim.pass"))

    @property
    def distance_text(self) -> str:
        if self.distance_cm is None:
            return "" if self.other_ways else say("advice.distance.none")
        is_close = float(self.distance_cm) < SHORTEST_MPE_DISTANCE_CM
        distance = f"{Decimal(self.distance_cm) * 10:.0f} mm" if is_close else f"{self.distance_cm} cm"
        names = some_names([name for path, name in self.distance_paths.items() if path != "distance_cm"], _MAX_NAMED)
        if not names:
            return say("advice.distance.raise", distance=distance)
        is_for_device = "distance_cm" in self.distance_paths
        return say(
            "advice.distance.raise-for-device-and" if is_for_device else "advice.distance.raise-for",
            distance=distance,
            names=names,
        )

    @property
    def modes_text(self) -> str:
        """The sentence that leads into `modes`."""
        if not self.modes:
            return ""
        is_alternative = bool(self.distance_text)
        if len(self.modes) == 1:
            return say("advice.modes.or-lower-one" if is_alternative else "advice.modes.lower-one")
        if self.every_radio or len({mode.place.radio.name for mode in self.modes}) == 1:
            return say("advice.modes.or-lower-all" if is_alternative else "advice.modes.lower-all")
        return say("advice.modes.or-lower-any-radio" if is_alternative else "advice.modes.lower-any-radio")


def distance_paths(evaluation: Evaluation, rows: Iterable[Row], distance_cm: float) -> dict[str, str]:
    """The settings that hold the rows at less than this distance."""
    paths = {}
    for row in (row for row in rows if row.distance_cm < distance_cm):
        regime, place = row.conditions.regime, row.radiated.place.of_mode()
        if row.radiated.mode.distance_cm:
            paths[f"{place.path}.distance_cm"] = place.label
        elif evaluation.regime_distances_cm.get(regime.id):
            paths[f"regime_distances_cm.{regime.id}"] = regime.name
        else:
            paths["distance_cm"] = "the device"
    return paths
