"""Places in an evaluation, and the findings that point at them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import blake2s
from typing import Literal, NamedTuple

from labmpe.exposure import display
from labmpe.exposure.evaluation.schema import Measurement, Mode, Radio
from labmpe.messages import say

Severity = Literal["error", "warning", "note"]

TITLES = {
    "mode-not-evaluated": "Not evaluated",
    "missing-gain": "Missing gain",
    "outside-regime": "Outside the standard",
    "too-close": "Close to the body, and not exempt",
    "above-tune-up": "Above tune-up",
    "below-tune-up": "Below tune-up",
    "out-of-band": "Out of band",
    "channel-mismatch": "Channel and frequency disagree",
    "copied-values": "Copied values",
    "mixed-technologies": "Two technologies in one radio",
    "mode-in-no-regime": "Mode in no standard",
    "unlikely-frequency": "Unlikely frequency",
    "exempt-but-over-limit": "Exempt, but over the limit",
    "radio-not-grouped": "Radio in no group",
    "gain-understated": "Gain understated",
    "declared-gain-too-low": "Declared gain below the antennas' gain",
    "antenna-not-evaluated": "Antenna not evaluated",
    "limb-at-20-cm": "On a limb, but at 20 cm",
    "measured-further-away": "Measured at a greater distance",
    "near-field": "Near field",
    "stated-differs": "Stated density differs",
    "wrong-sar-mass": "SAR over the wrong mass",
    "sar-swapped": "SAR values swapped",
    "one-field-only": "One field only",
    "over-half-limit": "Over half the limit",
    "sum-over-one": "Sum over 1",
    "over-cap": "Over the cap on radiated power",
    "distance-raised": "Distance taken as 5 mm",
    "thin-margin": "Thin margin",
}


_CHAIN_0 = re.compile(r"\bchain ?0\b", re.IGNORECASE)


def first_chain_number(first_antennas: Iterable[str]) -> int:
    """From the name of the first antenna of each of a radio's modes. It is 0 where a lab's table had "Chain 0"."""
    return 0 if any(map(_CHAIN_0.search, first_antennas)) else 1


def is_channel_number(channel: str) -> bool:
    """Other text says itself what it is, such as "Front" or "CH 6"."""
    return channel[:1].isdigit()


class Place(NamedTuple):
    """A radio, a mode or a measurement."""

    path: str
    radio: Radio
    mode: Mode | None = None
    measurement: Measurement | None = None

    def of_mode(self) -> "Place":
        return Place(self.path.partition(".measurements")[0], self.radio, self.mode)

    def of_measurement(self, index: int) -> "Place":
        assert self.mode
        return Place(f"{self.path}.measurements[{index}]", self.radio, self.mode, self.mode.measurements[index])

    def of_measurements(self) -> list["Place"]:
        path, radio, mode, _ = self
        assert mode
        return [Place(f"{path}.measurements[{n}]", radio, mode, row) for n, row in enumerate(mode.measurements)]

    @property
    def key(self) -> str:
        """What stays the same when other parts move: the id, if there is one."""
        part = self.measurement or self.mode or self.radio
        return f"{type(part).__name__} {part.id}" if part.id else self.path

    @property
    def label(self) -> str:
        words = [self.radio.name]
        if mode := self.mode:
            words.append(f"{mode.name} ({mode.configuration})" if mode.configuration else mode.name)
            mhz, channel = (self.measurement.mhz, self.measurement.channel) if self.measurement else (None, None)
            # For a measured SAR or field, the channel is often a position, such as "Top".
            is_measured = self.measurement and self.measurement.measured_keys
            position = channel if channel and (is_measured or not (mhz or is_channel_number(channel))) else None
            if mhz:
                words.append(f"{display.given(mhz)} MHz")
            elif channel and not position:
                words.append(say("findings.place.channel", channel=channel))
            elif mode.band_mhz:
                words.append(f"{display.span(mode.band_mhz)} MHz")
            words += [position] if position else []
        return ", ".join(words)


class GroupPlace(NamedTuple):
    path: str
    radios: tuple[Radio, ...]

    @property
    def key(self) -> str:
        return repr(sorted(radio.id or radio.name for radio in self.radios))

    @property
    def label(self) -> str:
        return " + ".join(radio.name for radio in self.radios)


@dataclass(slots=True)
class Finding:
    code: str
    severity: Severity
    place: Place | GroupPlace
    fact: str
    """What is wrong, without the place."""
    regimes: tuple[str, ...]
    """The regimes that it bears on."""
    regime: str | None = None
    """Set when it belongs to one regime and not to the device as such."""
    field: str | None = None
    """The key to look at, such as `mhz` or `chains_dbm[1]`."""
    advice: str = ""
    """What to do about it. This is for the engineer, and a report leaves it out of a warning."""

    @property
    def id(self) -> str:
        where = f"{self.regime} {self.place.key}".encode()
        return f"{self.code}-{blake2s(where, digest_size=6).hexdigest()}"

    @property
    def path(self) -> str:
        return self.place.path

    @property
    def title(self) -> str:
        return TITLES[self.code]

    @property
    def detail(self) -> str:
        return f"{self.fact} {self.advice}".strip()

    @property
    def message(self) -> str:
        return f"{self.place.label}: {self.detail}"


def about_mode(
    code: str,
    severity: Severity,
    place: Place,
    regimes: tuple[str, ...],
    fact: str,
    field: str | None = None,
    *,
    advice: str = "",
) -> Finding:
    """A finding that bears on every regime that has the mode."""
    one_market = place.mode and place.mode.regimes and len(regimes) == 1
    return Finding(code, severity, place, fact, regimes, regimes[0] if one_market else None, field, advice)


def about_regime(
    code: str,
    severity: Severity,
    place: Place | GroupPlace,
    regime: str,
    fact: str,
    field: str | None = None,
    *,
    advice: str = "",
) -> Finding:
    return Finding(code, severity, place, fact, (regime,), regime, field, advice)
