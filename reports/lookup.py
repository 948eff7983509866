"""Finding the reports that a person may see. To a viewer, what is not issued does not exist."""

from django.db.models import Q, QuerySet

from labmpe.devices.search import has_word, search_words
from labmpe.lab.models import User
from reports.models import Report, Revision, State
from reports.numbers import folded


def last_issued(report_id: int) -> Revision | None:
    # Django checks the range of a primary key but not of a foreign one.
    report = Report.objects.filter(pk=report_id)
    return Revision.objects.select_related("report").filter(report__in=report, is_last_issued=True).first()


def revisions(person: User) -> QuerySet[Revision]:
    found = Revision.objects.select_related("report")
    # A constraint ties the digest to the issued states. Asked by state, SQLite picks that index and sorts every row.
    return found if person.is_insider else found.exclude(sha256="")


def one_each(person: User) -> QuerySet[Revision]:
    """The revision that stands for each report."""
    return revisions(person).filter(Q(is_latest=True) if person.is_insider else Q(is_last_issued=True))


def revision(person: User, report_id: int, number: int | None = None) -> Revision:
    """Raises Revision.DoesNotExist."""
    if report_id >= 2**63:
        # Django checks the range of a primary key but not of a foreign one, and SQLite would raise.
        raise Revision.DoesNotExist
    if number is None:
        return one_each(person).get(report=report_id)
    return revisions(person).exclude(state=State.DISCARDED).get(report=report_id, number=number)


def search(person: User, words: str = "", show: str = "") -> QuerySet[Revision]:
    """Newest first. `show` is a state, or "issued" for the last issued revision of each report."""
    if show == "issued" or not person.is_insider:
        found = revisions(person).filter(is_last_issued=True).order_by("-approved_at")
    else:
        found = one_each(person).order_by("-changed_at")
    if show in State.values:
        found = found.filter(state=show)
    elif show != "issued" and person.is_insider:
        found = found.exclude(state=State.DISCARDED)
    for word in search_words(words):
        found = found.filter(_holds(word, drafts=person.is_insider))
    return found


def _holds(word: str, *, drafts: bool) -> Q:
    frozen = Q(search_text__contains=folded(word))
    if not drafts:
        return frozen
    # A draft follows its device, which may have been renamed since.
    live = has_word(word, ("report__device__name", "report__device__model", "report__device__fcc_id"))
    return frozen | Q(pk__in=Revision.objects.filter(live, state=State.DRAFT).values("pk"))
