"""What each row radiates: its gain, power and EIRP. None of this depends on the regime or the distance."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cache, cached_property
from itertools import groupby
from operator import attrgetter

from labmpe.exposure import display, physics
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.schema import SAR_KEYS, Antenna, Evaluation, Measurement, Mode, Radio
from labmpe.exposure.findings import Finding, Place, about_mode, first_chain_number
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.physics import Span
from labmpe.exposure.power.gain import BandGain, directional_gain_dbi, unequal_chain_excess_db
from labmpe.messages import say

RADIATED_KEYS = ("eirp_dbm", "erp_dbm", "field_dbuv_m")
CHARGER_BELOW_MHZ = 10
"""Below this, a device is usually a wireless charger, whose fields are measured. It changes only advice."""


@dataclass(slots=True)
class RadiatedPower:
    place: Place
    mode: Mode
    regimes: tuple[str, ...]
    mhz: float | None
    band: Span
    span: Span
    """The frequencies over which the lowest limit is taken."""
    antennas: tuple[Antenna, ...]
    antenna_gains_dbi: tuple[float, ...]
    """One per chain, net of cable loss. Empty where the gain is declared."""
    gain_dbi: float | None
    radiated_dbm: float | None
    """A radiated reading, as EIRP."""
    measured_dbm: float | None
    power_dbm: float | None
    duty_db: float
    eirp_dbm: float | None
    """None where the exposure itself was measured. Such a row has no power and no gain either."""
    excess_db: float
    """How far unequal chain powers lift the EIRP above what the gain rule gives. Never negative."""

    @property
    def radio(self) -> Radio:
        return self.place.radio

    @property
    def measurement(self) -> Measurement | None:
        return self.place.measurement

    @property
    def is_measured(self) -> bool:
        """Whether it is a SAR or a field that was measured elsewhere."""
        return self.eirp_dbm is None

    @property
    def burst_db(self) -> float:
        """What a time-averaged power lost to its duty cycle. A cap on radiated power counts it back in."""
        mode = self.mode
        return -physics.to_db(float(mode.duty_cycle_percent) / 100) if mode.power_kind == "time-averaged" else 0.0


RadiatedPowersByMode = Mapping[str | None, list[RadiatedPower]]
"""By the mode's id."""

_ALL_BUT_PLACE = attrgetter(*(field.name for field in fields(RadiatedPower)[1:]))


class _NoRow(Exception):
    def __init__(self, fact: str, advice: str, field: str | None, code: str = "mode-not-evaluated") -> None:
        self.fact, self.advice, self.field, self.code = fact, advice, field, code


def reusable_radiated_powers(
    evaluation: Evaluation, earlier: Evaluation, radiated_powers: list[RadiatedPower]
) -> RadiatedPowersByMode:
    """Those of an earlier evaluation. They depend on nothing but their mode, the antennas and the regimes."""
    if evaluation.antennas != earlier.antennas or evaluation.regimes != earlier.regimes:
        return {}
    return {uid: list(of_mode) for uid, of_mode in groupby(radiated_powers, attrgetter("mode.id")) if uid}


def work_out_radiated_powers(
    evaluation: Evaluation, reusable: RadiatedPowersByMode | None = None
) -> tuple[list[RadiatedPower], list[Finding]]:
    """A radiated power for every row, and an error finding for everything that is too unfinished to have one."""
    antennas = {antenna.name: antenna for antenna in evaluation.antennas}
    band_gain = cache(lambda name, band: BandGain(antennas[name], band))
    first_chains = {radio.name: _first_chain(radio) for radio in evaluation.radios}
    radiated_powers = []
    fact, advice = say("findings.mode-not-evaluated.fact.no-mode"), say("findings.mode-not-evaluated.advice.no-mode")
    findings = [
        Finding("mode-not-evaluated", "error", Place(f"radios[{n}]", radio), fact, evaluation.regimes, advice=advice)
        for n, radio in enumerate(evaluation.radios)
        if not radio.modes
    ]
    for path, radio, mode in evaluation.modes():
        if not (regimes := evaluation.regimes_with(mode)):
            continue
        of_mode = Place(path, radio, mode)
        if mode.antennas and mode.streams > len(mode.antennas):
            fact = say("findings.mode-not-evaluated.fact.streams", streams=mode.streams)
            advice = say("findings.mode-not-evaluated.advice.streams")
            findings.append(about_mode("mode-not-evaluated", "error", of_mode, regimes, fact, "streams", advice=advice))
            continue
        places = of_mode.of_measurements() or [of_mode]
        # Only for the very same mode, and only if none of its rows had a finding in place of a radiated power.
        if reusable and len(known := reusable.get(mode.id, [])) == len(places) and known[0].mode is mode:
            radiated_powers += [
                RadiatedPower(place, *_ALL_BUT_PLACE(old)) for place, old in zip(places, known, strict=True)
            ]
            continue
        band = band_of(mode)
        band_gains = [band_gain(name, band) for name in mode.antennas] if band else []
        rows = _ModeRows(mode, band, band_gains, regimes, first_chains[radio.name])
        for place in places:
            try:
                radiated_powers.append(rows.radiated(place))
            except _NoRow as gap:
                findings.append(about_mode(gap.code, "error", place, regimes, gap.fact, gap.field, advice=gap.advice))
    return radiated_powers, findings


def _first_chain(radio: Radio) -> int:
    return first_chain_number({mode.antennas[0] for mode in radio.modes if mode.antennas})


def band_of(mode: Mode) -> Span | None:
    ends = mode.band_mhz or [measurement.mhz for measurement in mode.measurements if measurement.mhz]
    return (float(min(ends)), float(max(ends))) if ends else None


class _ModeRows:
    """Holds what the rows of one mode share, so that it is worked out once."""

    def __init__(
        self, mode: Mode, band: Span | None, band_gains: list[BandGain], regimes: tuple[str, ...], first_chain: int
    ) -> None:
        self.first_chain = first_chain
        self.mode, self.band, self.band_gains, self.regimes = mode, band, band_gains, regimes
        self.antennas = tuple([gain.antenna for gain in band_gains])
        self.tolerance_db = float(mode.tolerance_db)
        self.tune_up_dbm = None if mode.target_dbm is None else float(mode.target_dbm + mode.tolerance_db)
        averaged = mode.power_kind == "time-averaged"
        self.duty_db = 0.0 if averaged else physics.to_db(float(mode.duty_cycle_percent) / 100)
        self.covered = all(gain.covers_band for gain in band_gains)
        self.gains: dict[float | None, tuple[tuple[float, ...], float]] = {}

    def radiated(self, place: Place) -> RadiatedPower:
        mode, measurement = self.mode, place.measurement
        chains_dbm, measured_dbm, radiated_dbm = _reading(measurement, self.first_chain)
        has_no_reading = measured_dbm is None and radiated_dbm is None
        is_measured = has_no_reading and measurement is not None and bool(measurement.measured_keys)
        if has_no_reading and not is_measured and self.tune_up_dbm is None:
            fact = say("findings.mode-not-evaluated.fact.no-reading")
            if measurement and (key := self.missing_measured_key):
                if key in SAR_KEYS:
                    raise _NoRow(fact, say("findings.mode-not-evaluated.advice.no-sar"), key)
                raise _NoRow(fact, say("findings.mode-not-evaluated.advice.no-field"), key)
            advice = say("findings.mode-not-evaluated.advice.no-reading")
            raise _NoRow(fact, advice, "chains_dbm[0]" if measurement else "target_dbm")
        if self.band is None:
            fact = say("findings.mode-not-evaluated.fact.no-frequency")
            advice = say("findings.mode-not-evaluated.advice.no-frequency")
            raise _NoRow(fact, advice, "mhz" if measurement else "band_mhz")
        mhz = float(measurement.mhz) if measurement and measurement.mhz else None
        if is_measured:
            return self._measured(place, mhz, self.band)

        gains_dbi: tuple[float, ...] = ()
        gain_dbi = power_dbm = None
        if radiated_dbm is not None and self._stands_alone():
            eirp_dbm = radiated_dbm + self.tolerance_db + self.duty_db
        else:
            # Inside a band that the antennas cover, every row has the gain of the band as a whole.
            at = None if self.covered and mhz and self.band[0] < mhz < self.band[1] else mhz
            gains_dbi, gain_dbi = self.gains.get(at) or self.gains.setdefault(at, self._gain(at, self.band))
            if radiated_dbm is not None:
                measured_dbm = radiated_dbm - gain_dbi
            power_dbm = self._evaluated_power(measured_dbm)
            eirp_dbm = power_dbm + gain_dbi + self.duty_db

        excess_db = 0.0
        if measured_dbm is not None and gain_dbi is not None:
            excess_db = unequal_chain_excess_db(mode.gain_rule, chains_dbm, gains_dbi, measured_dbm + gain_dbi)

        return RadiatedPower(
            place=place,
            mode=mode,
            regimes=self.regimes,
            mhz=mhz,
            band=self.band,
            span=self._span(mhz, self.band),
            antennas=self.antennas,
            antenna_gains_dbi=gains_dbi,
            gain_dbi=gain_dbi,
            radiated_dbm=radiated_dbm,
            measured_dbm=measured_dbm,
            power_dbm=power_dbm,
            duty_db=self.duty_db,
            eirp_dbm=eirp_dbm,
            excess_db=excess_db,
        )

    @cached_property
    def missing_measured_key(self) -> str | None:
        """What an empty row lacks, if the mode is one of measured values and not of powers."""
        rows = self.mode.measurements
        if any(row.reading_key for row in rows):
            return None
        by_band = "e_v_m" if self.band and self.band[1] < CHARGER_BELOW_MHZ else None
        return next((key for row in rows for key in row.measured_keys), by_band)

    def _measured(self, place: Place, mhz: float | None, band: Span) -> RadiatedPower:
        """A measured SAR or field is final: no gain, target, tolerance or duty cycle applies to it."""
        return RadiatedPower(
            place=place,
            mode=self.mode,
            regimes=self.regimes,
            mhz=mhz,
            band=band,
            span=(mhz, mhz) if mhz else band,
            antennas=(),
            antenna_gains_dbi=(),
            gain_dbi=None,
            radiated_dbm=None,
            measured_dbm=None,
            power_dbm=None,
            duty_db=0.0,
            eirp_dbm=None,
            excess_db=0.0,
        )

    def _stands_alone(self) -> bool:
        return not self.antennas and self.mode.directional_gain_dbi is None and self.tune_up_dbm is None

    def _evaluated_power(self, measured_dbm: float | None) -> float:
        if self.tune_up_dbm is None:
            assert measured_dbm is not None
            return measured_dbm + self.tolerance_db
        return self.tune_up_dbm if measured_dbm is None else max(measured_dbm, self.tune_up_dbm)

    def _span(self, mhz: float | None, band: Span) -> Span:
        if mhz is None:
            return band
        # A target power holds on every channel of the band, not only on the one measured.
        return (mhz, mhz) if self.tune_up_dbm is None else (min(band[0], mhz), max(band[1], mhz))

    def _gain(self, mhz: float | None, band: Span) -> tuple[tuple[float, ...], float]:
        if self.mode.directional_gain_dbi is not None:
            return (), float(self.mode.directional_gain_dbi)
        if not self.antennas:
            fact, advice = say("findings.missing-gain.fact.mode"), say("findings.missing-gain.advice.mode")
            raise _NoRow(fact, advice, "directional_gain_dbi", "missing-gain")
        whole_band = mhz is None or self.tune_up_dbm is not None
        gains_dbi = []
        for chain, band_gain in enumerate(self.band_gains):
            if (gain_dbi := band_gain.net_dbi(mhz, whole_band=whole_band)) is None:
                at_frequency = mhz is not None and band_gain.net_dbi(mhz, whole_band=False) is None
                needed = display.given(mhz) if at_frequency else display.span(band)
                fact = say("findings.missing-gain.fact.antenna", antenna=quote(band_gain.antenna.name), mhz=needed)
                advice = say("findings.missing-gain.advice.antenna")
                raise _NoRow(fact, advice, f"antennas[{chain}]", "missing-gain")
            gains_dbi.append(gain_dbi)
        return tuple(gains_dbi), directional_gain_dbi(self.mode, gains_dbi)


def _reading(measurement: Measurement | None, first_chain: int) -> tuple[list[float], float | None, float | None]:
    """The chain powers, the conducted total and the radiated EIRP, as far as the measurement has them."""
    if measurement is None:
        return [], None, None
    if chains := measurement.chains_dbm:
        chains_dbm = [float(chain) for chain in chains if chain is not None]
        if len(chains_dbm) < len(chains):
            blank = chains.index(None)
            fact = say("findings.mode-not-evaluated.fact.blank-chain", chain=first_chain + blank)
            raise _NoRow(fact, say("findings.mode-not-evaluated.advice.blank-chain"), f"chains_dbm[{blank}]")
        return chains_dbm, chains_dbm[0] if len(chains) == 1 else physics.sum_dbm(chains_dbm), None
    if measurement.total_dbm is not None:
        return [], float(measurement.total_dbm), None
    if measurement.eirp_dbm is not None:
        return [], None, float(measurement.eirp_dbm)
    if measurement.erp_dbm is not None:
        return [], None, float(measurement.erp_dbm) + physics.DIPOLE_GAIN_DB
    if measurement.field_dbuv_m is not None:
        if measurement.field_distance_m is None:
            raise _NoRow("", say("findings.mode-not-evaluated.advice.no-field-distance"), "field_distance_m")
        field, distance = float(measurement.field_dbuv_m), float(measurement.field_distance_m)
        return [], None, physics.eirp_dbm_from_field(field, distance)
    return [], None, None


keep_former_names(__name__)
