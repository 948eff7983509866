"""What clear statements add to rows that lack it: a gain, a tune-up power, a tolerance, a distance, a chain count."""

from collections import defaultdict
from decimal import Decimal

from labmpe.exposure.technologies import WIFI
from labmpe.messages import say
from labmpe.tabular.ledger import Fate, Ledger
from labmpe.tabular.readings.reach import Nearness, Reach, chain_of, scope_of
from labmpe.tabular.readings.relevance import is_clear
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.statements import Statement
from labmpe.tabular.readings.tune_up import says_top
from labmpe.tabular.readings.weighing import Weigher
from labmpe.tabular.vocabulary import units
from labmpe.tabular.vocabulary.figures import Kind, StatedFigure
from labmpe.tabular.vocabulary.headings import chain_in
from labmpe.tabular.vocabulary.words import WordRole, read_words

R = WordRole
_IN_ORDER = (Kind.CHAINS, Kind.POWER, Kind.TOLERANCE, Kind.DISTANCE, Kind.GAIN)
_LABELS = {
    Kind.CHAINS: "Chains",
    Kind.POWER: "Tune-up power",
    Kind.TOLERANCE: "Tolerance",
    Kind.DISTANCE: "Distance",
    Kind.GAIN: "Gain",
}


def fill_in(reaches: list[Reach], weigher: Weigher) -> None:
    """The nearest statement wins, and of several as near, the one that gives the highest exposure."""
    ledger = weigher.ledger
    gains: dict[Row, list[Reach]] = defaultdict(list)
    of_gain: dict[Row, Decimal] = {}
    for reach in sorted((reach for reach in reaches if reach.statement.figure.kind in _IN_ORDER), key=_rank):
        statement, rows, _ = reach
        figure = statement.figure
        if figure.kind is Kind.GAIN:
            for row in _lacking_gain(reach, weigher):
                gains[row].append(reach)
            continue
        if figure.kind is Kind.DISTANCE and figure.value and not figure.words.has(R.SEPARATION):
            _set_field_distances(statement, rows, figure.value, ledger)
        if figure.value is None or not is_clear(statement, rows):
            continue
        if figure.kind is Kind.TOLERANCE and figure.words.has(R.GAIN):
            of_gain |= {row: max(figure.value, of_gain.get(row, figure.value)) for row in rows}
            _mark(statement, ledger)
        elif [row for row in rows if _fill(row, figure, figure.value, ledger)]:
            _mark(statement, ledger)
    for row, db in of_gain.items():
        row.tolerance_db = (row.tolerance_db or 0) + db
    for row, found in gains.items():
        _give_gains(row, [reach.statement for reach in found if reach.nearness == found[0].nearness], ledger)


def _rank(reach: Reach) -> tuple[int, Nearness, Decimal]:
    kind, value = reach.statement.figure.kind, reach.statement.offered or Decimal(0)
    return _IN_ORDER.index(kind), reach.nearness, value if kind is Kind.DISTANCE else -value


def _mark(statement: Statement, ledger: Ledger) -> None:
    ledger.enter_all(statement.spots, Fate.USED, _LABELS[statement.figure.kind])


def _fill(row: Row, figure: StatedFigure, value: Decimal, ledger: Ledger) -> bool:
    if figure.kind is Kind.CHAINS:
        is_single = chain_of(row) or read_words(row.labels).has(R.SINGLE) or row.technology not in ("", WIFI)
        if is_single or (row.chain_count and not row.chain_count_is_guess) or 0 < value <= row.chain_columns:
            return False
        row.chain_count, row.chain_count_is_guess = int(value), False
    elif figure.kind is Kind.POWER:
        if row.target_dbm is not None or row.conducted_dbm is None:
            return False
        row.target_dbm, row.includes_tolerance = value, "±" in figure.clause or says_top(figure.words)
    elif figure.kind is Kind.TOLERANCE:
        if row.tolerance_db is not None or row.includes_tolerance:
            return False
        row.tolerance_db = value
    elif (
        row.distance_cm is None
        and not ledger.choices.distance_cm
        and (row.field_dbuv_m is None or figure.words.has(R.SEPARATION))
    ):
        row.distance_cm = value
    else:
        return False
    return True


def _set_field_distances(statement: Statement, rows: list[Row], cm: Decimal, ledger: Ledger) -> None:
    """The same field, measured farther off, is a higher EIRP."""
    figure = statement.figure
    is_named = figure.words.has(R.DISTANCE, R.TEST, R.MEASURED, R.FIELD) or statement.is_understood
    for row in rows if is_named else ():
        if (
            row.field_dbuv_m is not None
            and cm / 100 > (row.field_distance_m or 0)
            and (cm >= 100 or statement.is_understood)
        ):
            row.field_distance_m = cm / 100
            ledger.enter_all(statement.spots, Fate.USED, "The distance at which the field was measured")


def _lacking_gain(reach: Reach, weigher: Weigher) -> list[Row]:
    statement, supplied = reach.statement, weigher.ledger.choices.gain_dbi
    rows = [row for row in reach.rows if not row.has_gain and row.top_dbm is not None]
    is_own = reach.nearness is Nearness.OWN
    if not rows or (
        not is_own
        and supplied is not None
        and statement.figure.value is not None
        and supplied >= statement.figure.value
    ):
        return []
    is_stray = reach.nearness is Nearness.ELSEWHERE and any(row.pane is statement.pane for row in reach.rows)
    return rows if (is_clear(statement, rows) and not is_stray) or weigher.ask_about_gain(statement) else []


def _use_all(row: Row, ledger: Ledger) -> bool:
    """A list of antennas may be a device's chains, or the antennas that it is sold with."""
    text = say("table-notes.several-antennas")
    options = {"together": "Together: combine their gains", "apart": "One at a time: use the highest gain"}
    return row.count > 1 or ledger.ask("antennas", text, options, row.spot) == "together"


def _give_gains(row: Row, statements: list[Statement], ledger: Ledger) -> None:
    """`statements` are in falling order of their gains."""
    by_chain: dict[str, Statement] = {}
    for statement in statements:
        by_chain.setdefault(scope_of(statement.figure.label).chain, statement)
    names = {chain_in(units.plain(name), short=True): name for name in row.chains}
    may_be_mimo = not chain_of(row) and row.technology in ("", WIFI) and row.chain_count != 1
    if (
        not row.chains
        and may_be_mimo
        and "" not in by_chain
        and len(by_chain) >= max(2, row.count)
        and _use_all(row, ledger)
    ):
        names = {chain: f"Antenna {chain.capitalize()}" for chain in sorted(by_chain)}
    elif set(names) != set(by_chain) and len(row.chains) == len(by_chain):
        names = dict(zip(sorted(by_chain), row.chains, strict=True))
    if "" not in by_chain and len(names) > 1 and set(names) <= set(by_chain) and len(names) >= row.count:
        used = [by_chain[chain] for chain in names]
        row.chain_gains = {name: by_chain[chain].offered or Decimal(0) for chain, name in names.items()}
    else:
        used = statements[:1]
        row.gain_dbi = used[0].offered
        row.gain_is_directional = used[0].figure.words.has(R.DIRECTIONAL, R.TOTAL) and is_clear(used[0], [row])
    row.gain_source = used[0].text.rpartition(": ")[0] if used[0].rows and ": " in used[0].text else used[0].text
    for statement in used:
        _mark(statement, ledger)
