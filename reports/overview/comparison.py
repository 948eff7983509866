"""What has changed since an earlier submission, as lines of text: place, what, old, new."""

import json
from base64 import urlsafe_b64decode
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils import timezone

from labmpe.exposure import BadInput, read_evaluation
from labmpe.exposure.findings import TITLES
from labmpe.lab import images
from labmpe.lab.models.profile import IMAGES
from labmpe.messages import say
from reports.documents import HouseStyle
from reports.entries import EntryLine, every_change
from reports.house_styles.differences import differences as style_differences
from reports.house_styles.differences import plain
from reports.models import Revision, Submission
from reports.options import LABELS, layout_name
from reports.overview.results import NOT_RECORDED, Figures, regime_figures, regime_verdicts, row_figures
from reports.render_inputs import RenderInput

Data = dict[str, Any]

_REPORT_FACTS = LABELS | {"software_version": "Software version"}


def comparisons(revision: Revision, render_input: RenderInput, regimes: list[Data]) -> list[Data]:
    """With the report's last submission and, if that is not the one last issued, with that too.

    A permissive change is first compared with its original.
    `regimes` is that part of the edition's overview.
    """
    earlier = Submission.objects.filter(revision__report=revision.report_id).select_related("revision", "submitted_by")
    last = earlier.order_by("-pk").first()
    found = []
    if original := render_input.original:
        title = say("review.compared-with.original", revision=original.revision)
        # A new report has another number, and its own dates and answers.
        found.append(_compare(original.submission, render_input, regimes) | {"title": title, "settings": []})
    if last is None:
        return found
    issued = Revision.objects.filter(report=revision.report_id, is_last_issued=True).exclude(submission=last.token)
    olds = last, *earlier.filter(token__in=issued.values("submission"))
    return found + [_compare(old, render_input, regimes) for old in olds]


def _compare(old: Submission, render_input: RenderInput, regimes: list[Data]) -> Data:
    if old.revision.is_issued and old.revision.submission == old.token:
        title = say("review.compared-with.issued", number=old.revision.number)
    else:
        title = say(
            "review.compared-with.last-submission", person=old.submitted_by, time=timezone.localtime(old.submitted_at)
        )
    try:
        evaluation = read_evaluation(old.evaluation)
    except BadInput:
        return {"title": title, "unreadable": True}
    then, now = json.loads(old.result), render_input.result.as_json()
    facts = json.loads(old.particulars), render_input.facts.model_dump(mode="json")
    if render_input.facts.preparer is None:  # A draft has no answers yet.
        facts[0].pop("answers", None)
    readings = list(every_change(evaluation, render_input.evaluation))
    rows = _row_changes(row_figures(evaluation, then), row_figures(render_input.evaluation, now))
    results = _paired(regime_figures(old.overview["regimes"]), regime_figures(regimes))
    return {
        "title": title,
        "verdicts": list(_paired(regime_verdicts(old.overview["regimes"]), regime_verdicts(regimes))),
        "results": [line for line in results if line[2] != NOT_RECORDED or readings or rows],
        "readings": readings,
        "rows": rows,
        "settings": [*_paired(*map(_settings, facts)), *_template_changes(*facts)],
    }


def _paired(old: Figures, new: Figures) -> Iterator[EntryLine]:
    for key, (place, what, _) in (old | new).items():
        was, now = (figures[key][2] if key in figures else "" for figures in (old, new))
        if was != now:
            yield place, what, was, now


def _row_changes(old: Figures, new: Figures) -> list[EntryLine]:
    """A figure that was not frozen is listed only beside one that is known to have changed."""
    lines = list(_paired(old, new))
    changed = {place for place, _, was, _ in lines if was != NOT_RECORDED}
    return [line for line in lines if line[0] in changed]


def _settings(facts: Data) -> Figures:
    appendix, lab = facts.get("appendix") or {}, facts.get("lab", {})
    values = facts | {"appendix_start": appendix.get("start"), "parent_number": appendix.get("parent_number")}
    values["layout"] = layout_name(facts.get("layout", ""))
    values["template"] = (facts.get("style") or {}).get("name")
    values["change_description"] = (facts.get("permissive_change") or {}).get("description")
    figures: Figures = {name: ("Report", label, _text(values.get(name))) for name, label in _REPORT_FACTS.items()}
    lab = lab | {name: images.in_words(urlsafe_b64decode(lab.get(name) or "")) for name in IMAGES}
    answers = defaultdict(list)
    for key, text in facts.get("answers", {}).items():
        # A finding's id is its code and a suffix.
        answers[TITLES.get(key) or TITLES.get(key.rpartition("-")[0], key)].append(text)
    figures |= {("answer", title): (title, "Answer", " / ".join(texts)) for title, texts in answers.items()}
    labels = {name: name.replace("_", " ").capitalize() for name in lab}
    return figures | {("lab", name): ("Lab", labels[name], _text(value)) for name, value in lab.items()}


def _template_changes(old: Data, new: Data) -> Iterator[EntryLine]:
    before, after = (HouseStyle(**each["style"]) if each.get("style") else plain(each["layout"]) for each in (old, new))
    for group, label, was, now in style_differences(before, after):
        yield say("review.template-group", group=group), label, was, now


def _text(value: object) -> str:
    return {True: "yes", False: "no"}[value] if isinstance(value, bool) else str(value or "")
