"""Losses and duty cycles. The set-up's losses raise a reading. What lowers the exposure must be beyond doubt."""

import re

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation.numbers import meanings
from labmpe.exposure.physics import sum_dbm
from labmpe.messages import say
from labmpe.tabular.columns.cells import CellReader
from labmpe.tabular.columns.meanings import INTERMEDIATE, Column
from labmpe.tabular.columns.numbers import SAME_WITHIN_DB
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import GAINS, Meaning
from labmpe.tabular.vocabulary.words import WordRole

M = Meaning
R = WordRole
_LARGEST_USUAL_CABLE_LOSS_DB = 6

_INCLUDED = "The readings already include it"


def settle_losses(reader: CellReader) -> None:
    columns = [column for column in reader.columns if column.cells]
    for column in columns:
        if column.meaning is M.DUTY_CYCLE:
            _doubt_duty_cycle(column, reader)
    corrections = [
        column for column in columns if not column.is_chosen and not column.reason and _is_correction(column, reader)
    ]
    conducted = [column for column in columns if column.meaning in (M.CHAIN, M.TOTAL)]
    if corrections and not _settle_by_sums(corrections, conducted, reader):
        for column in corrections:
            _settle_one(column, conducted, reader)


def _doubt_duty_cycle(column: Column, reader: CellReader) -> None:
    if not column.is_chosen and (not column.is_understood or column.has(R.MIN, R.LOWER, R.AVERAGE)):
        reader.ask_meaning(
            column, say("table-columns.highest-duty-cycle", heading=quote(column.heading)), (M.DUTY_CYCLE,)
        )
    numbers = reader.numbers(column)
    # 0.99 under "%" is more likely 99 %.
    if numbers and 0.3 <= max(numbers) <= 1 and any(re.fullmatch(r"[01][.,]\d+", cell) for cell in column.cells):
        column.unit = ""


def is_duty_factor(column: Column) -> bool:
    return column.meaning is M.IGNORED and column.has(R.DUTY) and (column.has(R.FACTOR) or "dB" in column.named_units)


def _is_correction(column: Column, reader: CellReader) -> bool:
    if not any(reader.numbers(column)):
        return False
    is_in_db = column.named_units <= {"dB"} and not units.has_other_unit(column.heading)
    is_named = column.has(R.SET_UP, R.FACTOR, R.LOSS) or is_duty_factor(column)
    is_other = column.has(R.UNRELATED, R.SETTING, R.FREQUENCY, R.UNCERTAINTY)
    return column.meaning is M.CABLE_LOSS or (column.meaning is M.IGNORED and is_in_db and is_named and not is_other)


def _settle_by_sums(corrections: list[Column], conducted: list[Column], reader: CellReader) -> bool:
    """Where the table's own arithmetic shows what the corrections are for."""
    totals = [column for column in conducted if column.meaning is M.TOTAL]
    chains = [column for column in conducted if column.meaning is M.CHAIN]
    if chains and any(_leads_to(total, chains, corrections, reader) for total in totals):
        for column in corrections:
            column.meaning, column.unit = M.SETUP_LOSS, "dB"
        return True
    pairs = [(low, high) for low in totals for high in totals if not low.is_chosen and low is not high]
    below = {low: high for low, high in pairs if _leads_to(high, [low], corrections, reader)}
    # Tables are worked out from left to right, so a lower power on the right is what is left at the antenna.
    if delivered := [low for low, high in below.items() if low.index > high.index]:
        _set_aside(delivered, reader)
    elif below:
        _set_aside([*below, *corrections], reader)
    elif (raw := [one for one in totals if one.has(R.RAW) and not one.is_chosen]) == conducted != []:
        if not any(column.meaning in (M.EIRP, M.ERP) for column in reader.columns):
            return False
        gains = [column for column in reader.columns if column.meaning in GAINS and not column.is_chosen]
        for column in raw:  # not set aside, so that it is still checked against the EIRP
            column.meaning = M.IGNORED
        _set_aside([*corrections, *gains], reader)
    else:
        return False
    return True


def _leads_to(result: Column, readings: list[Column], corrections: list[Column], reader: CellReader) -> bool:
    """Whether, row after row, the result is the readings' sum plus the corrections."""
    sums = []
    for line in reader.block.lines:
        after = reader.peek(line.cell(result.index), result)
        parts = [float(dbm) for one in readings if (dbm := reader.peek(line.cell(one.index), one)) is not None]
        if after is not None and parts:
            added = float(sum(found[0] for column in corrections if (found := meanings(line.cell(column.index)))))
            if abs(float(after) - sum_dbm(parts) - added) > SAME_WITHIN_DB:
                return False
            sums.append(added)
    return any(added > 0.015 for added in sums)


def _set_aside(columns: list[Column], reader: CellReader) -> None:
    names = ", ".join(quote(column.heading) for column in columns)
    reader.ledger.note("", say("table-columns.intermediate-values", headings=names))
    for column in columns:
        column.set_aside(INTERMEDIATE)


def _settle_one(column: Column, conducted: list[Column], reader: CellReader) -> None:
    present = {other.meaning for other in reader.columns}
    if is_duty_factor(column) and (M.DUTY_CYCLE in present or max(reader.numbers(column)) <= 0):
        column.set_aside("The duty cycle in dB")
    elif column.meaning is M.CABLE_LOSS and _is_the_device_s(column, conducted, reader):
        return
    elif not conducted and M.FIELD in present and column.is_understood:
        column.set_aside(INTERMEDIATE)
    elif conducted and all(_includes(power, column) for power in conducted):
        column.set_aside(_INCLUDED)
    else:
        _ask_whose(column, reader)


def _includes(power: Column, correction: Column) -> bool:
    """As "Power incl. duty factor" does."""
    shared = power.words.roles & correction.words.roles & {R.DUTY, R.FACTOR, R.LOSS, R.SET_UP}
    return bool(shared) and power.has(R.INCLUDED) and not power.has(R.EXCLUDED) and power.is_understood


def is_net_gain(column: Column) -> bool:
    """Whether it is a mode's gain that says that it has the cable loss in it."""
    says_so = column.has(R.NET) or (column.has(R.INCLUDED) and column.has(R.CABLE, R.LOSS))
    return says_so and column.meaning in (M.GAIN, M.DIRECTIONAL_GAIN)


def _is_the_device_s(column: Column, conducted: list[Column], reader: CellReader) -> bool:
    """The cable to the power meter is headed "Cable loss" too."""
    is_plain = (
        column.is_understood
        and "dB" in column.named_units
        and not column.has(R.SET_UP, R.TEST, R.RAW, R.FACTOR, R.MEASURED)
    )
    # A note on the loss, or a power "at the antenna", may mean that it is allowed for already.
    is_plain &= not any(note.has(R.CABLE, R.LOSS) for note in reader.notes)
    is_plain &= not any(power.has(R.ANTENNA, R.LOSS, R.NET) and not power.chain for power in conducted)
    # So may a gain that is called "effective", or by a word that is not known.
    gains = [other for other in reader.columns if other.meaning in GAINS]
    is_plain &= not any(gain.words.may_be_net_gain and not is_net_gain(gain) for gain in gains)
    if column.has(R.ANTENNA) and is_plain:
        return True
    may_be_raw = any(power.has(R.RAW, R.MEASURED, R.LEVEL) or not power.is_understood for power in conducted)
    return is_plain and bool(gains) and not may_be_raw and max(reader.numbers(column)) <= _LARGEST_USUAL_CABLE_LOSS_DB


def _ask_whose(column: Column, reader: CellReader) -> None:
    options = {
        "included": "The readings already include it, or it does not affect them",
        "add": "Add it to the readings",
    }
    if column.has(R.LOSS, R.CABLE, R.SET_UP):
        options["device"] = "It is between the device and its antenna: subtract it from the gain"
    text = say("table-columns.which-loss", heading=quote(column.heading))
    answer = reader.ask(column, f"loss:{column.key}", text, options)
    if answer in ("add", "device"):
        column.meaning, column.unit = M.SETUP_LOSS if answer == "add" else M.CABLE_LOSS, "dB"
    else:
        column.set_aside(_INCLUDED)
