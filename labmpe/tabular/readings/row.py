"""One row of a table, in the evaluation's units."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from labmpe.exposure.evaluation.schema import FIELD_KEYS, SAR_KEYS, Mode
from labmpe.exposure.physics import DIPOLE_GAIN_DB, electric_field_v_m, from_db, magnetic_field_a_m, sum_dbm
from labmpe.exposure.power.gain import directional_gain_dbi
from labmpe.tabular.columns.cells import CellReader
from labmpe.tabular.columns.meanings import Column
from labmpe.tabular.ledger import Spot
from labmpe.tabular.shapes.blocks import Block
from labmpe.tabular.shapes.panes import Pane
from labmpe.tabular.vocabulary import bands, units
from labmpe.tabular.vocabulary.bands import BandEdges
from labmpe.tabular.vocabulary.words import WordRole, read_words

_OF_THE_PLACE = (
    *("radio", "radio_names_a_technology", "mode", "section", "antenna", "position", "band_label", "surroundings"),
    *("channel", "mhz", "band", "chain_count", "chain_count_is_guess"),
)


class UnusedPower(NamedTuple):
    """A power in a row that the row is not read from, such as its total or EIRP. It must not be above ours."""

    reader: CellReader
    column: Column
    cell: str
    spot: Spot


class Condition(NamedTuple):
    """What an unused column says of a row."""

    heading: str
    cell: str
    is_record: bool
    """Whether it may differ between two runs of one test, as a date does and a temperature does not."""
    may_name_a_radio: bool


@dataclass(eq=False)
class Row:
    """None, or empty, is what the table does not say."""

    place: str
    spot: Spot
    pane: Pane
    block: Block
    number: int
    run: int
    """How many banners stand above it in its block."""
    radio: str = ""
    radio_names_a_technology: bool = False
    default_radio: str = ""
    """The radio that it is in when the table names none."""
    technology: str = ""
    mode: str = ""
    section: str = ""
    """The banner above it, where that is not its mode."""
    antenna: str = ""
    position: str = ""
    """Where, and under which load, a field or a SAR was measured."""
    band_label: str = ""
    surroundings: tuple[str, ...] = ()
    """The banners, titles and sheet name above it, nearest first."""
    channel: str = ""
    mhz: Decimal | None = None
    band: BandEdges | None = None
    conditions: dict[str, Condition] = field(default_factory=dict)
    """By column key."""

    chains: dict[str, Decimal] = field(default_factory=dict)
    """The chains in use, by name."""
    chain_columns: int = 0
    uses_every_chain: bool = True
    chain_count: int | None = None
    chain_count_is_guess: bool = False
    """As it is for "MIMO", which is two chains or more."""
    is_headed_chain: bool = False
    """Whether its antenna label stands under "Chain" or "Port"."""
    may_be_per_chain: bool = False
    power_column: Column | None = None
    total_dbm: Decimal | None = None
    eirp_dbm: Decimal | None = None
    erp_dbm: Decimal | None = None
    field_dbuv_m: Decimal | None = None
    field_distance_m: Decimal | None = None
    top_eirp_dbm: Decimal | None = None
    """The EIRP that the table states for the top of the tune-up range."""
    stated_mw_cm2: Decimal | None = None
    stated_exclusion_value: Decimal | None = None
    power_kind: str | None = None
    unused_powers: list[UnusedPower] = field(default_factory=list)
    derived: list[UnusedPower] = field(default_factory=list)
    """Its calculated fields and exclusion values."""
    densities: list[UnusedPower] = field(default_factory=list)
    """Those that were measured."""
    limits: list[UnusedPower] = field(default_factory=list)
    """Its caps and allowed gains."""
    measured: dict[str, Decimal] = field(default_factory=dict)
    """A field or a SAR, by its key in the evaluation file. Such a row has no power."""
    is_scaled: bool = False
    """Whether the table itself takes its SAR to the highest tune-up power."""
    unscaled_column: Column | None = None
    """That of a SAR as it was measured, until something takes it to the highest tune-up power."""
    tested_dbm: float | None = None
    """The power that its measured value holds for."""
    may_be_of_a_site: bool = False
    """Whether its field is in a unit of radiated emissions."""
    is_close: bool = False
    """Whether its table shows a use under 20 cm, even if it states no distance."""
    rounding_db: float = 0
    """How far the rounding of its reading and gain may have moved them."""
    joined_into: "Row | None" = None

    gain_dbi: Decimal | None = None
    gain_column: Column | None = None
    gain_source: str = ""
    """The heading or title that the gain is from. Empty for a gain that the engineer gave."""
    gain_is_directional: bool = False
    array_gain_db: Decimal | None = None
    chain_gains: dict[str, Decimal] = field(default_factory=dict)
    gain_rule: str | None = None
    cable_loss_db: Decimal | None = None
    target_dbm: Decimal | None = None
    tune_up_column: Column | None = None
    includes_tolerance: bool = False
    """Whether the table gives the top of the tune-up range itself."""
    tolerance_db: Decimal | None = None
    duty_cycle_percent: Decimal | None = None
    distance_cm: Decimal | None = None
    cap_dbm: Decimal | None = None

    @property
    def configuration(self) -> str:
        chains = "" if self.uses_every_chain else " + ".join(self.chains)
        is_numbered = self.mode and re.fullmatch(r"(lte |nr )?(band ?|[bn])\d+\w?", self.band_label, re.IGNORECASE)
        parts = (self.section, self.band_label if is_numbered else "", self.antenna or chains, self.position)
        return ", ".join(filter(None, parts))[:200].strip()

    @property
    def radio_name(self) -> str:
        return self.radio or self.default_radio

    @property
    def labels(self) -> str:
        return " ; ".join(filter(None, (self.mode, self.section, self.antenna)))

    @property
    def span(self) -> BandEdges | None:
        return (self.mhz, self.mhz) if self.mhz else self.band

    @property
    def family(self) -> str:
        return bands.family(self.mhz or bands.middle(span)) if (span := self.span) else ""

    @property
    def count(self) -> int:
        return len(self.chains) or self.chain_count or 1

    @property
    def is_beamforming(self) -> bool:
        nearest = (read_words(text) for text in (self.labels, *self.surroundings[:2]) if not re.search(r"\d ?dB", text))
        words = next((found for found in nearest if found.has(WordRole.BEAMFORMING)), None)
        return bool(words and not words.has(WordRole.EXCLUDED, WordRole.SINGLE))

    @property
    def has_gain(self) -> bool:
        return self.gain_dbi is not None or bool(self.chain_gains)

    @property
    def gain_is_supplied(self) -> bool:
        """Whether the engineer gave it for want of one in the table. It then yields to a gain that the device has."""
        return not self.gain_source

    @property
    def net_gain_dbi(self) -> float | None:
        loss = float(self.cable_loss_db or 0)
        if self.chain_gains:
            mode = Mode.model_construct(
                name="", antennas=tuple(self.chain_gains), gain_rule=self.gain_rule or "correlated"
            )
            return directional_gain_dbi(mode, [float(gain) - loss for gain in self.chain_gains.values()])
        return None if self.gain_dbi is None else float(self.gain_dbi) - loss

    @property
    def conducted_dbm(self) -> float | None:
        if self.chains:
            return sum_dbm(map(float, self.chains.values()))
        return None if self.total_dbm is None else float(self.total_dbm)

    @property
    def top_dbm(self) -> float | None:
        """The conducted power that is evaluated: the top of the tune-up range, or the reading if that is higher."""
        reading, tolerance = self.conducted_dbm, float(self.tolerance_db or 0)
        if self.target_dbm is None:
            return None if reading is None else reading + tolerance
        top = float(self.target_dbm) + tolerance
        return top if reading is None else max(reading, top)

    @property
    def radiated_dbm(self) -> float | None:
        """The EIRP that the table states."""
        if self.eirp_dbm is not None:
            return float(self.eirp_dbm)
        return None if self.erp_dbm is None else float(self.erp_dbm) + DIPOLE_GAIN_DB

    @property
    def has_power(self) -> bool:
        return any(
            value is not None for value in (self.top_dbm, self.radiated_dbm, self.field_dbuv_m, self.top_eirp_dbm)
        )

    @property
    def has_sar(self) -> bool:
        return not self.measured.keys().isdisjoint(SAR_KEYS)

    @property
    def plane_wave_mw_cm2(self) -> float:
        """The density of a plane wave with the higher of its measured fields."""
        e_v_m, h_a_m = (float(self.measured.get(key, 0)) for key in FIELD_KEYS)
        return (max(e_v_m, h_a_m / magnetic_field_a_m(1)) / electric_field_v_m(1)) ** 2

    def raise_measured(self, db: float) -> None:
        """For a power that is this much higher. A field rises with its root."""
        factor = Decimal(f"{from_db(db if self.has_sar else db / 2):.8f}")
        self.measured = {key: units.rounded_up(value * factor) for key, value in self.measured.items()}
        self.unscaled_column = None

    def set_span(self, span: BandEdges) -> None:
        self.mhz, self.band = (span[0], None) if span[0] == span[1] else (None, span)

    def without_powers(self) -> "Row":
        """A row with the same labels and frequency."""
        row = Row(self.place, self.spot, self.pane, self.block, self.number, self.run)
        for name in _OF_THE_PLACE:
            setattr(row, name, getattr(self, name))
        return row

    def add_to_powers(self, db: Decimal) -> None:
        """To its tune-up power too."""
        self.add_to_readings(db)
        self.target_dbm = None if self.target_dbm is None else self.target_dbm + db

    def add_to_readings(self, db: Decimal) -> None:
        self.chains = {name: dbm + db for name, dbm in self.chains.items()}
        is_conducted = self.conducted_dbm is not None
        for key in ("total_dbm",) if is_conducted else ("eirp_dbm", "erp_dbm", "field_dbuv_m"):
            if (reading := getattr(self, key)) is not None:
                setattr(self, key, reading + db)
