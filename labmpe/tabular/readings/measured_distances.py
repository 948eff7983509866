"""The distance that titles and notes say a value was measured at. A value says nothing of a shorter one."""

from collections import defaultdict

from labmpe.exposure import display
from labmpe.exposure.errors import quote
from labmpe.exposure.evaluation import quantities as q
from labmpe.messages import say
from labmpe.tabular.ledger import Fate, Ledger
from labmpe.tabular.readings.reach import Reach
from labmpe.tabular.readings.row import Row
from labmpe.tabular.readings.statements import Statement
from labmpe.tabular.readings.weighing import Weigher
from labmpe.tabular.vocabulary.terms import Term, bare_position, is_position, says
from labmpe.tabular.vocabulary.words import WordRole


def settle_distances(reaches: list[Reach], weigher: Weigher) -> None:
    considered = _fill(reaches, weigher.ledger)
    for statement, rows, _ in reaches:
        if not _is_asked_about(statement, rows, weigher, is_considered=statement in considered):
            weigher.ledger.enter_all(statement.spots, Fate.CHECKED, "It gives no higher exposure than the rows do")


def _fill(reaches: list[Reach], ledger: Ledger) -> set[Statement]:
    """Gives a distance to the rows that have none. Returns the statements that were used or offered for one."""
    stated: dict[Row, list[Reach]] = defaultdict(list)
    considered = set()
    for reach in sorted(reaches, key=lambda reach: reach.nearness):
        rows = [row for row in reach.rows if row.distance_cm is None and _is_possible(reach.statement)]
        if _is_of_top(reach.statement) and (tops := _at_the_top(reach.statement, rows, ledger)) is not None:
            considered.add(reach.statement)
            rows = tops
        for row in rows:
            stated[row].append(reach)
    for row, found in stated.items():
        nearest = [reach.statement for reach in found if reach.nearness is found[0].nearness]
        considered.update(nearest)
        nearest = list(filter(_is_of_top, nearest)) or nearest
        by_text = {display.given(one.figure.value): one for one in nearest}
        answer: str | None = next(iter(by_text))
        if len(by_text) > 1:
            name = row.position or row.mode
            options = {cm: f"{cm} cm" for cm in by_text}
            text = (
                say("table-measured.several-distances-for", name=quote(name))
                if name
                else say("table-measured.several-distances")
            )
            answer = ledger.ask(f"measured-at:{name}", text, options, row.spot)
        if answer:
            row.distance_cm = by_text[answer].figure.value
            ledger.enter_all(by_text[answer].spots, Fate.USED, "The distance at which it was measured")
    return considered


def _is_possible(statement: Statement) -> bool:
    figure = statement.figure
    return figure.number is not None and figure.value is not None and figure.value in q.DISTANCE


def _is_of_top(statement: Statement) -> bool:
    """A charger is measured at one distance from its sides, and at another from its top."""
    clause = statement.figure.clause
    return says(clause, Term.TOP) and not any(word in clause for word in ("sides", "edges", "surround", "around"))


def _at_the_top(statement: Statement, rows: list[Row], ledger: Ledger) -> list[Row] | None:
    """None where the rows have no positions. Of positions such as A to E, the table does not say which is the top."""
    if tops := [row for row in rows if says(row.position, Term.TOP)]:
        return tops
    places = {row: next(filter(is_position, row.position.split(", ")), row.position) for row in rows}
    if not any(places.values()):
        return None
    if not (options := {bare_position(one): one for one in places.values() if one and not says(one, Term.SIDE)}):
        return []
    text = say("table-measured.which-is-top", cm=display.given(statement.figure.value))
    options |= {"all": "All of them", "none": "None of them"}
    answer = ledger.ask(f"top:{' '.join(list(options)[:-2])[:80]}", text, options, *statement.spots)
    return [row for row in rows if answer in ("all", bare_position(places[row]))]


def _is_asked_about(statement: Statement, rows: list[Row], weigher: Weigher, *, is_considered: bool) -> bool:
    figure, cm = statement.figure, statement.figure.value
    distances = {row.distance_cm for row in rows if row.distance_cm is not None}
    if figure.number is None and all(row.has_sar for row in rows):  # "body-worn"
        return False
    if cm is None or (distances and cm < min(distances)):
        weigher.ask(statement, say("table-notes.may-be-shorter-distance", text=statement.excerpt), {})
        return True
    is_for_users = figure.words.has(WordRole.SEPARATION) and not figure.words.has(WordRole.TEST, WordRole.MEASURED)
    nearer = [row for row in rows if row.distance_cm is None or row.distance_cm < cm]
    if is_considered or is_for_users or cm in distances or not nearer or not _is_possible(statement):
        return False
    options = {"use": say("table-measured.measured-at", cm=display.given(cm))}
    text = say("table-notes.may-be-measuring-distance", text=statement.excerpt)
    for row in nearer if weigher.ask(statement, text, options) else ():
        row.distance_cm = cm
    return True
