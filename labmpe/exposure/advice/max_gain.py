"""The highest antenna gain of each band: what a module's maker tells its customers.

No gain needs to be entered. The gains of one table can all be used at the same time: where several of its radios
transmit together, each first gets an equal part of what is free, and then whatever the others cannot use.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from labmpe.exposure import display
from labmpe.exposure.advice.gain_room import LOWEST_DBI, Market
from labmpe.exposure.advice.gain_room import MarketGain as MarketGain
from labmpe.exposure.advice.trials import Room
from labmpe.exposure.errors import BadInput, Problem
from labmpe.exposure.evaluation.schema import Evaluation, Mode
from labmpe.exposure.findings import Place
from labmpe.exposure.former import keep_former_names
from labmpe.exposure.physics import NOISE_DB, Span
from labmpe.exposure.power.radiated import RADIATED_KEYS, work_out_radiated_powers
from labmpe.exposure.regimes import Regime, all_regimes
from labmpe.messages import say


class GainLine(NamedTuple):
    """One mode."""

    place: Place
    band: Span
    power_dbm: float
    """The highest evaluated power, without the duty cycle."""
    duty_db: float
    gain_dbi: float | None
    """The highest that the mode has now. None if it has none."""
    cap_dbm: float | None
    """None also where no regime that has the mode applies caps."""
    markets: dict[str, MarketGain]
    """By id, for each regime that has the mode."""

    @property
    def allowed_dbi(self) -> Decimal | None:
        """For all its markets, rounded down."""
        return _lowest(self.markets.values())


class GainTable(NamedTuple):
    radios: tuple[str, ...]
    """Those whose gains it gives. All others count with the gains that they have."""
    regimes: tuple[Regime, ...]
    lines: list[GainLine]


def can_take_gain(mode: Mode) -> bool:
    """A radiated reading has its antenna in it, and so has a measured SAR or field."""
    readings = mode.measurements
    if any(each.reading_key in RADIATED_KEYS for each in readings):
        return False
    return not readings or not all(each.measured_keys for each in readings)


def radios_with_gains(evaluation: Evaluation) -> tuple[str, ...]:
    """Those that a table can be made for."""
    modes = ((radio, mode) for _, radio, mode in evaluation.modes() if evaluation.regimes_with(mode))
    return tuple(dict.fromkeys(radio.name for radio, mode in modes if can_take_gain(mode)))


def default_radios(evaluation: Evaluation) -> tuple[str, ...]:
    """Those that have a cap or lack a gain. If there is none, all."""
    possible = radios_with_gains(evaluation)
    gaps = (gap.place for gap in work_out_radiated_powers(evaluation)[1] if gap.code == "missing-gain")
    chosen = {place.radio.name for place in gaps if isinstance(place, Place)}
    chosen |= {radio.name for _, radio, mode in evaluation.modes() if mode.fcc_eirp_cap_dbm is not None}
    return tuple(name for name in possible if name in chosen) or possible


def gain_table(evaluation: Evaluation, radios: Collection[str] | None = None) -> GainTable:
    """A mode that has no power or no frequency yet has no line."""
    names = (
        default_radios(evaluation)
        if radios is None
        else tuple(each for each in radios_with_gains(evaluation) if each in radios)
    )
    paths = {path for path, radio, _ in evaluation.modes() if radio.name in names}
    regimes = tuple(all_regimes()[regime] for regime in evaluation.regimes)
    return GainTable(names, regimes, gains_of_modes(evaluation, paths))


def highest_gains(evaluation: Evaluation, radios: Collection[str] | None = None) -> dict[str, Decimal]:
    """By the mode's path: the directional gain to declare. BadInput if any mode of the table has none."""
    if not (lines := gain_table(evaluation, radios).lines):
        raise BadInput.at("", say("advice.max-gain.no-mode"))
    of_antennas = _gains_now(with_gains(evaluation, dict.fromkeys((line.place.path for line in lines), None)))
    reasons = ((line, _why_not_set(line, of_antennas.get(line.place.path))) for line in lines)
    if problems := [Problem(line.place.label, reason) for line, reason in reasons if reason]:
        raise BadInput(*problems)
    return {line.place.path: line.allowed_dbi for line in lines if line.allowed_dbi is not None}


def _why_not_set(line: GainLine, of_antennas_dbi: float | None) -> str:
    if (allowed := line.allowed_dbi) is None:
        reasons = (f"{gain.reason} ({all_regimes()[key].name})" for key, gain in line.markets.items() if gain.reason)
        return next(reasons, "") or say("advice.max-gain.none-under-cap")
    if all(gain.is_unlimited and gain.by_cap_dbi is None for gain in line.markets.values()):
        return say("advice.max-gain.unlimited")
    # A declared gain replaces the antennas' own, and must not hide that they have more.
    highest_dbi = float(allowed) + NOISE_DB
    if of_antennas_dbi is not None and min(of_antennas_dbi, line.gain_dbi or 0) > highest_dbi:
        return say("advice.max-gain.antennas-too-high", antennas_dbi=display.db(of_antennas_dbi), allowed_dbi=allowed)
    return ""


def with_gains(evaluation: Evaluation, gains: Mapping[str, Decimal | None]) -> Evaluation:
    """`gains` has directional gains by the paths of their modes."""
    modes = defaultdict(list)
    for path, radio, mode in evaluation.modes():
        modes[radio.name].append(
            mode.model_copy(update={"directional_gain_dbi": gains[path]}) if path in gains else mode
        )
    radios = tuple(radio.model_copy(update={"modes": tuple(modes[radio.name])}) for radio in evaluation.radios)
    return evaluation.model_copy(update={"radios": radios})


def gains_of_modes(evaluation: Evaluation, paths: Collection[str]) -> list[GainLine]:
    """The table's lines for these modes. All other modes count with the gains that they have."""
    places = {
        path: Place(path, radio, mode)
        for path, radio, mode in evaluation.modes()
        if path in paths and can_take_gain(mode)
    }
    at_0_dbi = with_gains(evaluation, dict.fromkeys(places, Decimal(0)))
    radiated_powers, gaps = work_out_radiated_powers(at_0_dbi)
    markets = [Market(at_0_dbi, all_regimes()[regime], radiated_powers, gaps, places) for regime in evaluation.regimes]
    places = {path: place for path, place in places.items() if any(path in market.at_0_dbi for market in markets)}
    by_radio = defaultdict(list)
    for path, place in places.items():
        by_radio[place.radio.name].append(path)

    def gains_of(radio: str, *, shared: bool) -> dict[str, dict[str, MarketGain]]:
        rooms = [(market, market.room(radio, by_radio.keys() if shared else ())) for market in markets]
        return {path: _gains_of_mode(path, rooms) for path in by_radio[radio]}

    def take(gains: dict[str, dict[str, MarketGain]]) -> None:
        for path, by_market in gains.items():
            if (gain_dbi := _lowest(by_market.values())) is not None:
                for market in markets:
                    market.set_gain(path, float(gain_dbi))

    if len(by_radio) > 1:
        for gains in [gains_of(radio, shared=True) for radio in by_radio]:
            take(gains)
        for radio in by_radio:
            take(gains_of(radio, shared=False))
    found = {path: by_market for radio in by_radio for path, by_market in gains_of(radio, shared=False).items()}
    return list(_lines(evaluation, places, markets, found))


def _gains_of_mode(path: str, all_rooms: list[tuple[Market, Room]]) -> dict[str, MarketGain]:
    rooms = [(market, room) for market, room in all_rooms if path in market.at_0_dbi]
    gains = {market.regime.id: market.gain(path, room) for market, room in rooms}
    if (lowest := _lowest(gains.values())) is not None:
        # Less gain nearly always passes too, but MPE under 20 cm needs a least gain.
        for market, room in rooms:
            if not market.holds(path, room, float(lowest)):
                reason = say("advice.max-gain.fails-at-highest", gain_dbi=lowest)
                gains[market.regime.id] = MarketGain(None, gains[market.regime.id].by_cap_dbi, "", reason)
    return gains


def _lowest(gains: Collection[MarketGain]) -> Decimal | None:
    allowed = [gain.allowed_dbi for gain in gains if gain.allowed_dbi is not None]
    if len(allowed) < len(gains) or min(allowed) < LOWEST_DBI:
        return None
    return Decimal(display.db_down(min(allowed)))


def _lines(
    evaluation: Evaluation, places: dict[str, Place], markets: list[Market], gains: dict[str, dict[str, MarketGain]]
) -> Iterator[GainLine]:
    now = _gains_now(evaluation)
    for path, place in places.items():
        rows = [row for market in markets for row in market.at_0_dbi.get(path, ())]
        first, power_dbm = rows[0].radiated, max(row.radiated.power_dbm or 0 for row in rows)
        cap_dbm = next((row.cap_dbm for row in rows if row.cap_dbm is not None), None)
        yield GainLine(place, first.band, power_dbm, first.duty_db, now.get(path), cap_dbm, gains[path])


def _gains_now(evaluation: Evaluation) -> dict[str, float]:
    """Each mode's highest, by its path."""
    gains: dict[str, float] = {}
    for radiated in work_out_radiated_powers(evaluation)[0]:
        if radiated.gain_dbi is not None:
            path = radiated.place.of_mode().path
            gains[path] = max(radiated.gain_dbi, gains.get(path, radiated.gain_dbi))
    return gains


keep_former_names(__name__)
