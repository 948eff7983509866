"""Any subject's history: readable, filterable and exportable. The caller has checked who may see it."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import Exists, Model, OuterRef, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from labmpe.lab import history
from labmpe.lab.downloads import download
from labmpe.lab.models import Action, Change
from labmpe.messages import say

ACTIONS_PER_PAGE = 25
CHANGES_SHOWN = 8
CHANGES_PER_PAGE = 200

_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class Filters(forms.Form):
    q = forms.CharField(required=False, max_length=200)
    who = forms.CharField(required=False, max_length=200)
    since = forms.DateField(required=False)
    until = forms.DateField(required=False)
    action = forms.IntegerField(required=False, min_value=1, max_value=2**62)


def history_response(request: HttpRequest, subject: Model, *, title: str, **context: Any) -> HttpResponse:
    """A page; its inside alone for htmx; or, with ?format=csv, a file."""
    form = Filters(request.GET)
    form.is_valid()
    chosen = form.cleaned_data
    actions, changes = _filtered(history.actions_on(subject), chosen)
    if request.GET.get("format") == "csv":
        return download(
            _as_csv(actions, changes),
            name=say("history.store.file-name", title=title),
            extension="csv",
            media_type="text/csv",
        )
    page: Page[Any]
    if chosen.get("action") and (action := actions.first()):
        page = Paginator(changes.filter(action=action), CHANGES_PER_PAGE).get_page(request.GET.get("page"))
        entries = [(action, list(page), 0)]
    else:
        page = Paginator(actions, ACTIONS_PER_PAGE).get_page(request.GET.get("page"))
        entries = [_entry(action, changes) for action in page]
    people = history.actions_on(subject).order_by("actor_name").values_list("actor_name", flat=True).distinct()
    context |= {"title": title, "form": form, "chosen": chosen, "people": people, "page": page, "entries": entries}
    inside = "HX-Request" in request.headers
    return render(request, "lab/history_entries.html" if inside else "lab/history.html", context)


def _filtered(actions: QuerySet[Action], chosen: dict[str, Any]) -> tuple[QuerySet[Action], QuerySet[Change]]:
    lookups = {"who": "actor_name", "since": "at__date__gte", "until": "at__date__lte", "action": "pk"}
    actions = actions.filter(**{lookup: chosen[name] for name, lookup in lookups.items() if chosen.get(name)})
    changes = Change.objects.exclude(label="").order_by("id")
    if words := chosen.get("q"):
        columns = ("place", "label", "old", "new", "old_words", "new_words", "action__summary")
        changes = changes.filter(Q(*((f"{column}__icontains", words) for column in columns), _connector=Q.OR))
        actions = actions.filter(Q(summary__icontains=words) | Exists(changes.filter(action=OuterRef("pk"))))
    return actions, changes


def _entry(action: Action, changes: QuerySet[Change]) -> tuple[Action, list[Change], int]:
    """The action, its first changes, and how many more it has."""
    of_action = changes.filter(action=action)
    first = list(of_action[:CHANGES_SHOWN])
    return action, first, of_action.count() - CHANGES_SHOWN if len(first) == CHANGES_SHOWN else 0


def _as_csv(actions: QuerySet[Action], changes: QuerySet[Change]) -> bytes:
    file = io.StringIO()
    csv.writer(file).writerows(map(_inert, row) for row in _rows(actions, changes))
    return file.getvalue().encode("utf-8-sig")


def _rows(actions: QuerySet[Action], changes: QuerySet[Change]) -> Iterator[list[str]]:
    yield ["When (UTC)", "Who", "Action", "Place", "Value", "Old", "New"]
    by_action: dict[int, list[list[str]]] = {}
    for change in changes.filter(action__in=actions).iterator():
        by_action.setdefault(change.action_id, []).append(
            [change.place, change.label, change.shown_old, change.shown_new]
        )
    for action in actions:
        for cells in by_action.get(action.pk, [[""] * 4]):
            yield [f"{action.at:%Y-%m-%d %H:%M:%S}", action.actor_name, action.summary, *cells]


def _inert(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text) else text
