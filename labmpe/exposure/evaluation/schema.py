"""The evaluation: a whole device, frozen and validated. docs/file-format.md describes each key."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, PlainValidator, StrictStr, model_validator

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.evaluation.numbers import parse_number
from labmpe.exposure.evaluation.references import CrossCheckError, reference_problems
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.regimes import Environment, all_regimes
from labmpe.messages import say

FORMAT = "labmpe/1"
LONGEST_NAME = 200
LONGEST_ADDRESS = 1000
READING_KEYS = ("chains_dbm", "total_dbm", "eirp_dbm", "erp_dbm", "field_dbuv_m")
"""The readings that give a power. A measurement has at most one."""
SAR_KEYS = ("sar_1g_w_kg", "sar_10g_w_kg")
FIELD_KEYS = ("e_v_m", "h_a_m")
MEASURED_KEYS = (*SAR_KEYS, *FIELD_KEYS)
"""Exposure that was measured elsewhere. Both SAR keys are one reading, and so are both field keys."""
_READING_OF_KEY = {key: keys for keys in (*zip(READING_KEYS), SAR_KEYS, FIELD_KEYS) for key in keys}

FccProcedure = Literal["2021", "kdb-v06"]
FCC_PROCEDURE_NAMES: dict[FccProcedure, str] = {
    "2021": "47 CFR 1.1307(b)(3), the exemptions of 2021",
    "kdb-v06": "KDB 447498 D01 v06, SAR test exclusion",
}
BodyPart = Literal["head-and-trunk", "limb", "implant"]
BODY_PART_NAMES: dict[BodyPart, str] = {"head-and-trunk": "Head and trunk", "limb": "Limb", "implant": "Implant"}

GainRule = Literal["correlated", "uncorrelated", "beamforming", "cdd", "highest"]
PowerKind = Literal["average", "peak", "time-averaged"]

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
T = TypeVar("T")


def check_text(text: str, *, multiline: bool = False) -> str:
    """The text, or ValueError if a database, a page or a Word file could not hold it."""
    longest = LONGEST_ADDRESS if multiline else LONGEST_NAME
    if len(text) > longest:
        raise ValueError(say("evaluation-errors.text.too-long", most=longest))
    if found := _UNPRINTABLE.search(text):
        raise ValueError(say("evaluation-errors.text.control-character", character=f"U+{ord(found[0]):04X}"))
    if not multiline and ("\n" in text or "\r" in text):
        raise ValueError(say("evaluation-errors.text.several-lines"))
    return text


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError(say("evaluation-errors.text.blank"))
    return text


def _ascending(band: tuple[Decimal, Decimal]) -> tuple[Decimal, Decimal]:
    if band[0] > band[1]:
        raise ValueError(say("evaluation-errors.band.reversed", low=q.as_text(band[0]), high=q.as_text(band[1])))
    return band


def _known_regime(regime: str) -> str:
    if regime not in all_regimes():
        raise ValueError(
            say("evaluation-errors.name.unknown-standard", name=quote(regime), standards=", ".join(all_regimes()))
        )
    return regime


def _each_once(names: tuple[str, ...]) -> tuple[str, ...]:
    seen = set()
    for name in names:
        if name in seen:
            raise ValueError(say("evaluation-errors.name.repeated", name=quote(name)))
        seen.add(name)
    return names


def _not_empty(entries: tuple[T, ...]) -> tuple[T, ...]:
    if not entries:
        raise ValueError(say("evaluation-errors.list.empty"))
    return entries


def _few_chains(entries: tuple[T, ...]) -> tuple[T, ...]:
    if len(entries) > q.MAX_CHAINS:
        raise ValueError(say("evaluation-errors.list.too-many-chains", count=len(entries), most=q.MAX_CHAINS))
    return entries


def _stated_density(value: object) -> Decimal | str:
    if isinstance(value, str):
        parse_number(check_text(value), q.DENSITY)
        return value
    return q.DENSITY.check(value)


def _label(value: object) -> Decimal | str:
    if isinstance(value, str):
        return check_text(value)
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return q.POWER_SETTING.check(value)
    raise ValueError(say("evaluation-errors.type.text-or-number"))


Text = Annotated[StrictStr, AfterValidator(lambda text: check_text(text))]
Lines = Annotated[StrictStr, AfterValidator(lambda text: check_text(text, multiline=True))]
Name = Annotated[Text, AfterValidator(_not_blank)]
Names = Annotated[tuple[Name, ...], AfterValidator(_each_once)]
RegimeId = Annotated[StrictStr, AfterValidator(_known_regime)]
RegimeIds = Annotated[tuple[RegimeId, ...], AfterValidator(_each_once), AfterValidator(_not_empty)]
Frequency = Annotated[Decimal, q.FREQUENCY]
Band = Annotated[tuple[Frequency, Frequency], AfterValidator(_ascending)]
Power = Annotated[Decimal, q.POWER]
RadiatedDbm = Annotated[Decimal, q.RADIATED_POWER]
Gain = Annotated[Decimal, q.GAIN]
Distance = Annotated[Decimal, q.DISTANCE]
ChainCount = Annotated[Decimal, q.CHAIN_COUNT]
ChainPowers = Annotated[tuple[Power | None, ...], AfterValidator(_not_empty), AfterValidator(_few_chains)]
StatedDensity = Annotated[Decimal | str, PlainValidator(_stated_density, json_schema_input_type=float | str)]


class Part(BaseModel):
    """Any object in the file. Its `model_fields_set` tells a given value from a default."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _null_means_absent(cls, data: Any) -> Any:
        if isinstance(data, dict) and None in data.values():
            return {key: value for key, value in data.items() if value is not None or key not in cls.model_fields}
        return data

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Unlike pydantic's, it checks the updated values."""
        copied = super().model_copy(update=update, deep=deep)
        return copied._checked() if update else copied

    def copy(self, **options: Any) -> Self:
        """Pydantic's former name for `model_copy`, checked in the same way."""
        return super().copy(**options)._checked()

    def _checked(self) -> Self:
        return self.model_validate({key: value for key, value in vars(self).items() if key in self.model_fields_set})


class Device(Part):
    name: Name
    brand: Text | None = None
    model: Text | None = None
    series_models: Lines | None = None
    applicant: Text | None = None
    applicant_address: Lines | None = None
    manufacturer: Text | None = None
    manufacturer_address: Lines | None = None
    fcc_id: Text | None = None
    contains_fcc_id: Text | None = None
    ic_id: Text | None = None
    sample_id: Text | None = None
    source_report: Text | None = None


class GainEntry(Part):
    band_mhz: Band | None = None
    dbi: Gain


class Antenna(Part):
    id: Name | None = None
    name: Name
    port: Text | None = None
    type: Text | None = None
    model: Text | None = None
    cable_loss_db: Annotated[Decimal, q.CABLE_LOSS] = Decimal(0)
    size_cm: Annotated[Decimal, q.ANTENNA_SIZE] | None = None
    gains: tuple[GainEntry, ...] = ()


class Measurement(Part):
    id: Name | None = None
    channel: Text | None = None
    mhz: Frequency | None = None
    chains_dbm: ChainPowers | None = None
    total_dbm: Power | None = None
    eirp_dbm: RadiatedDbm | None = None
    erp_dbm: RadiatedDbm | None = None
    field_dbuv_m: Annotated[Decimal, q.FIELD_STRENGTH] | None = None
    field_distance_m: Annotated[Decimal, q.FIELD_DISTANCE] | None = None
    sar_1g_w_kg: Annotated[Decimal, q.SAR] | None = None
    sar_10g_w_kg: Annotated[Decimal, q.SAR] | None = None
    e_v_m: Annotated[Decimal, q.ELECTRIC_FIELD] | None = None
    h_a_m: Annotated[Decimal, q.MAGNETIC_FIELD] | None = None
    stated_mw_cm2: StatedDensity | None = None

    @model_validator(mode="after")
    def _one_reading(self) -> Self:
        given = self.model_fields_set.intersection(_READING_OF_KEY)
        if len(given) > 1 and len({_READING_OF_KEY[key] for key in given}) > 1:
            are_powers, keys = given.isdisjoint(MEASURED_KEYS), ", ".join(sorted(given))
            raise ValueError(
                say(
                    "evaluation-errors.key.several-powers" if are_powers else "evaluation-errors.key.several-kinds",
                    keys=keys,
                )
            )
        return self

    @property
    def reading_key(self) -> str | None:
        """One of READING_KEYS. None where the exposure itself was measured."""
        return next(iter(self.model_fields_set.intersection(READING_KEYS)), None)

    @property
    def measured_keys(self) -> tuple[str, ...]:
        """Those of MEASURED_KEYS that it has."""
        given = self.model_fields_set
        return () if given.isdisjoint(MEASURED_KEYS) else tuple(key for key in MEASURED_KEYS if key in given)


class Channels(Part):
    numbers: Text | None = None
    mhz: Band | None = None


class Mode(Part):
    id: Name | None = None
    name: Name
    configuration: Text | None = None
    band_mhz: Band | None = None
    antennas: Annotated[Names, AfterValidator(_few_chains)] = ()
    directional_gain_dbi: Gain | None = None
    gain_rule: GainRule = "correlated"
    streams: ChainCount = Decimal(1)
    bandwidth_mhz: Annotated[Decimal, q.BANDWIDTH] | None = None
    target_dbm: Power | None = None
    tolerance_db: Annotated[Decimal, q.TOLERANCE] = Decimal(0)
    duty_cycle_percent: Annotated[Decimal, q.DUTY_CYCLE] = Decimal(100)
    power_kind: PowerKind = "average"
    distance_cm: Distance | None = None
    regimes: RegimeIds | None = None
    fcc_eirp_cap_dbm: RadiatedDbm | None = None
    evidence: Text | None = None
    modulation: Text | None = None
    receive_chains: Annotated[Decimal, q.RECEIVE_CHAINS] | None = None
    power_setting: Annotated[Text | Decimal, PlainValidator(_label, json_schema_input_type=str | float)] | None = None
    channels: Channels | None = None
    measurements: tuple[Measurement, ...] = ()


class Radio(Part):
    id: Name | None = None
    name: Name
    modes: tuple[Mode, ...] = ()


class Evaluation(Part):
    """However it is built, its parts are checked against each other: names, ids and chain counts."""

    format: Literal["labmpe/1"]
    device: Device
    regimes: RegimeIds = ("fcc",)
    environment: Environment = "general"
    fcc_procedure: FccProcedure = "2021"
    body_part: BodyPart = "head-and-trunk"
    distance_cm: Distance = Decimal(20)
    regime_distances_cm: dict[RegimeId, Distance | None] = Field(default_factory=dict)
    antennas: tuple[Antenna, ...] = ()
    radios: tuple[Radio, ...] = ()
    simultaneous: tuple[Names, ...] | None = None

    @model_validator(mode="after")
    def _cross_check(self) -> Self:
        if problems := list(reference_problems(self)):
            raise CrossCheckError(*problems)
        return self

    @classmethod
    def model_construct(cls, _fields_set: set[str] | None = None, **values: Any) -> Self:
        """Unlike pydantic's, it checks the values."""
        return cls.model_validate({"format": FORMAT} | values)

    def modes(self) -> Iterator[tuple[str, Radio, Mode]]:
        """Every mode in the file's order, with its path and its radio."""
        for r, radio in enumerate(self.radios):
            for m, mode in enumerate(radio.modes):
                yield f"radios[{r}].modes[{m}]", radio, mode

    def distance_for(self, regime: str, mode: Mode | None = None) -> Decimal:
        return (mode and mode.distance_cm) or self.regime_distances_cm.get(regime) or self.distance_cm

    def regimes_with(self, mode: Mode) -> tuple[str, ...]:
        """Those of this evaluation's regimes whose market has the mode."""
        if mode.regimes is None:
            return self.regimes
        markets = {all_regimes()[regime].market for regime in mode.regimes}
        return tuple(regime for regime in self.regimes if all_regimes()[regime].market in markets)


keep_former_names(__name__)
