"""How many chains a row's power stands for. A power that is only one chain's would be read too low."""

import re
from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation import quantities as q
from labmpe.exposure.physics import sum_dbm, to_db
from labmpe.exposure.technologies import WIFI
from labmpe.messages import say
from labmpe.tabular.ledger import Ledger
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.statements import says_per_chain
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.headings import chain_in, without_chain
from labmpe.tabular.vocabulary.titles import is_aggregate
from labmpe.tabular.vocabulary.words import WordRole, read_words

R = WordRole
_N_BY_M = r"(?<![^\W_])(?<!\.)(\d\d?) ?(?:[xX×]\d|[tT][xX]\b|T\dR)"
_BEFORE_MIMO = re.compile(r"(?:11|^) ?[abg](?![a-z])|cck|dsss", re.IGNORECASE)
_COUNTS = (1, 2, 3, 4, 6, 8)


@lru_cache(maxsize=1024)
def count_in(stated: tuple[str, ...], labels: str) -> tuple[int | None, bool]:
    """The number of chains that a row's cells give, and whether it is a guess."""
    stated = tuple(str(sum(map(int, cell.split("+")))) if re.fullmatch(r"\d(\+\d)+", cell) else cell for cell in stated)
    listed = [
        count
        for cell in stated
        if re.fullmatch(r"[\d/,~– -]+|\d\.0", cell)
        for count in re.findall(r"(?<!\.)\d+", cell)
    ]
    written = listed or [*re.findall(_N_BY_M, " ".join([*stated, labels])), *re.findall(r"^\d\d?\b", " ".join(stated))]
    if counts := [int(count) for count in written if 1 <= int(count) <= q.MAX_CHAINS]:
        return max(counts), False
    if (
        parts := len(re.findall(r"[\da-z] ?[+&] ?(?=[a-z]*[ .]?\d|[a-h]\b|aux|ant)", labels.rpartition(";")[2].lower()))
    ) and parts < q.MAX_CHAINS:
        return parts + 1, False
    words = read_words(" ".join([*stated, labels]))
    if words.has(R.SINGLE):
        return 1, False
    return (2, True) if words.has(R.MIMO) else (None, False)


def exact_count(row: Row, ledger: Ledger) -> int:
    """Asked for, if the table does not give it."""
    if not row.chains and (not row.chain_count or row.chain_count_is_guess):
        text = (
            say("table-readings.chain-count-of-mode", mode=quote(row.mode))
            if row.mode
            else say("table-readings.chain-count")
        )
        options = {str(count): say("table-readings.chains", count=count) for count in _COUNTS}
        remedy = say("table-readings.add-chain-count-column")
        if answer := ledger.ask("chain-count", text, options, row.spot, remedy=remedy):
            row.chain_count, row.chain_count_is_guess = int(answer), False
    return row.count


def settle_chains(rows: list[Row], ledger: Ledger) -> list[Row]:
    rows = _join_chain_rows(rows, ledger)
    for row in rows:
        _settle_reading(row, ledger)
        _settle_tune_up(row, ledger)
    return rows


def _join_chain_rows(rows: list[Row], ledger: Ledger) -> list[Row]:
    """The rows of one channel, each for one antenna, may be one transmission."""
    channels: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        if row.total_dbm is not None or row.target_dbm is not None or row.radiated_dbm is not None:
            mode = "" if _is_sum(row) and is_aggregate(row.mode) else row.mode
            names = map(without_chain, (row.radio, mode, row.section, row.band_label))
            conditions = tuple(found.cell for found in row.conditions.values() if not found.is_record)
            channels[*names, row.channel, row.mhz, row.band, conditions].append(row)
    shows_sums = any(row.chains or _is_sum(row) for row in rows)
    joined: dict[Row, Row] = {}
    for found in channels.values():
        if len(found) < 2 or not _may_be_chains(found):
            continue
        is_mimo = found[0].is_headed_chain or found[0].count > 1 or found[0].is_beamforming
        is_old = not is_mimo and bool(_BEFORE_MIMO.search(found[0].mode))
        if is_old and shows_sums:
            continue
        name = found[0].mode
        text = (
            say("table-readings.row-per-antenna-of-mode", mode=quote(name))
            if name
            else say("table-readings.row-per-antenna")
        )
        options = {"together": "Together: add them up", "apart": "One at a time"}
        key = "chain-rows:802.11a/b/g" if is_old else "chain-rows"
        if ledger.ask(key, text, options, *(row.spot for row in found)) == "together":
            joined[found[0]] = _joined(found)
    return [joined.get(row, row) for row in rows if row in joined or not row.joined_into]


def _antenna(row: Row) -> str:
    """Its antenna label, from its own cell, its mode's name or a title."""
    chains = (chain_in(units.plain(text)) for text in (row.mode, row.radio, row.band_label, *row.surroundings))
    return row.antenna or next((f"Chain {chain.capitalize()}" for chain in chains if chain), "")


def _is_sum(row: Row) -> bool:
    is_total = bool(row.mode) and is_aggregate(row.mode) and read_words(row.mode).has(R.TOTAL)
    return is_total or bool(re.search("[+&]", row.antenna)) or read_words(row.antenna).has(R.TOTAL, R.MIMO)


def _may_be_chains(rows: list[Row]) -> bool:
    """Where one of the rows is their total already, there is nothing to add up."""
    labels = [units.plain(_antenna(row)) for row in rows]
    if not all(labels) or len(set(labels)) < 2 or any(row.chains or _is_sum(row) for row in rows):
        return False
    is_single = rows[0].chain_count == 1 or rows[0].technology not in ("", WIFI)
    if is_single and rows[0].count == 1:
        return False
    return (
        rows[0].is_headed_chain
        or rows[0].count > 1
        or all(len(label) < 3 or chain_in(label) or read_words(label).unknown for label in labels)
    )


def _joined(rows: list[Row]) -> Row:
    named: dict[str, Row] = {}
    for row in sorted(rows, key=lambda row: row.top_dbm or 0):  # of two rows for one antenna, the higher stays
        named[f"Chain {label}" if len(label := _antenna(row)) < 3 else label] = row
    named = dict(sorted(named.items()))
    first = max(rows, key=lambda row: (row.target_dbm or 0) + (row.tolerance_db or 0))
    whole = replace(
        first, antenna="", total_dbm=None, eirp_dbm=None, erp_dbm=None, stated_mw_cm2=None, unused_powers=[]
    )
    whole.chains = {name: row.total_dbm for name, row in named.items() if row.total_dbm is not None}
    whole.chain_columns = len(whole.chains)
    whole.chain_count, whole.chain_count_is_guess = max(len(named), first.chain_count or 0), False
    whole.may_be_per_chain, whole.tune_up_column = False, None
    if chain_in(units.plain(first.mode)):
        whole.mode = rows[0].mode
    if targets := [float(row.target_dbm) for row in named.values() if row.target_dbm is not None]:
        whole.target_dbm = units.rounded_db(sum_dbm(targets))
    if eirps := [dbm for row in named.values() if (dbm := row.radiated_dbm) is not None]:
        whole.eirp_dbm = units.rounded_db(sum_dbm(eirps))
    gains = {name: row.gain_dbi for name, row in named.items() if row.gain_dbi is not None}
    if len(gains) == len(named) and len(set(gains.values())) > 1 and not first.gain_is_directional:
        whole.gain_dbi, whole.chain_gains = None, gains
    else:
        whole.gain_dbi = max(gains.values(), default=None)
    for row in rows:
        row.joined_into = whole
    return whole


def _over_all_chains(dbm: Decimal, count: int) -> Decimal:
    return units.rounded_db(float(dbm) + to_db(count)) if count > 1 else dbm


def _settle_reading(row: Row, ledger: Ledger) -> None:
    column = row.power_column
    if row.chains and row.chain_count and row.chain_count > row.chain_columns and not row.chain_count_is_guess:
        stated, found = row.chain_count, len(row.chains)
        if row.mode:
            text = say("table-readings.missing-chains-of-mode", mode=quote(row.mode), stated=stated, found=found)
        else:
            text = say("table-readings.missing-chains", stated=stated, found=found)
        options = {
            "all": "The other chains have the highest reading too: add them",
            "these": "Only these chains transmit",
        }
        if ledger.ask("missing-chains", text, options, row.spot) == "all":
            missing = range(len(row.chains), row.chain_count)
            row.chains |= {f"Chain {n + 1} (not measured)": max(row.chains.values()) for n in missing}
            gains = row.chain_gains
            row.chain_gains = {name: gains.get(name, max(gains.values())) for name in row.chains} if gains else {}
    if row.total_dbm is None or not column or (chain_in(units.plain(row.antenna)) and row.count == 1):
        return
    if says_per_chain(column.heading):
        row.total_dbm = _over_all_chains(row.total_dbm, exact_count(row, ledger))
        return
    is_doubtful = (not column.is_understood or column.has(R.PER, R.CHAIN, R.SINGLE)) and row.count > 1
    if (row.may_be_per_chain or is_doubtful) and not column.has(R.TOTAL) and row.chain_count != 1 and not _is_sum(row):
        text = say("table-readings.power-per-chain", heading=quote(column.heading))
        options = {"each": "Of one chain: multiply it", "total": "Of all together"}
        if ledger.ask(f"per-chain:{column.key}", text, options, row.spot) == "each":
            row.total_dbm = _over_all_chains(row.total_dbm, exact_count(row, ledger))


def _settle_tune_up(row: Row, ledger: Ledger) -> None:
    column = row.tune_up_column
    if row.target_dbm is None or (column and (column.chain or column.has(R.TOTAL))):
        return
    if column and says_per_chain(column.heading):
        row.target_dbm = _over_all_chains(row.target_dbm, exact_count(row, ledger))
        return
    top, reading = float(row.target_dbm + (row.tolerance_db or 0)), row.conducted_dbm
    # A tune-up power that is below the chains' sum and not below any one of them looks like each chain's.
    is_between = row.count > 1 and reading is not None and reading - to_db(row.count) - 0.5 <= top < reading - 0.3
    is_unclear = reading is None and row.count > 1 and bool(column and not column.is_understood)
    if is_between or is_unclear or (row.may_be_per_chain and row.chain_count != 1 and len(row.chains) != 1):
        if row.mode:
            text = say("table-readings.tune-up-per-chain-of-mode", mode=quote(row.mode))
        else:
            text = say("table-readings.tune-up-per-chain")
        options = {"each": "For each chain: multiply it", "total": "For all together"}
        if ledger.ask("per-chain:tune-up", text, options, row.spot) == "each":
            row.target_dbm = _over_all_chains(row.target_dbm, exact_count(row, ledger))
