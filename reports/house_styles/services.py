"""Every write to a template. What is in review or issued keeps the style that it was submitted with."""

from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone

from labmpe.exposure import BadInput
from labmpe.exposure.errors import quote
from labmpe.lab import history
from labmpe.lab.access import require
from labmpe.lab.errors import Stale, WrongState
from labmpe.lab.models import Change, LabProfile, Role, User
from labmpe.messages import say
from reports.documents import LAYOUTS, HouseStyle, style_data
from reports.house_styles.differences import SettingDifference, differences, edits, plain
from reports.models import ReportTemplate
from reports.numbers import folded


@transaction.atomic
def create(*, actor: User, style: HouseStyle, event: str = "Created the template") -> ReportTemplate:
    """`style` comes from `validate_style` or `read_style`, as for `update`."""
    _begin(actor)
    template = ReportTemplate(version=0)
    _set_style(template, style)
    facts = [Change(label="Name", new=style.name), Change(label="Layout", new=LAYOUTS[style.layout].name)]
    return _record(actor, template, event, [*facts, *_changes(differences(plain(style.layout), style))])


@transaction.atomic
def update(*, actor: User, template_id: int, version: int, style: HouseStyle) -> ReportTemplate:
    _begin(actor)
    template = ReportTemplate.objects.get(pk=template_id)
    if template.version != version:
        raise Stale(say("templates.stale"))
    if style == (old := template.house_style):
        return template
    if style.layout != old.layout:
        raise BadInput.at("layout", say("templates.layout-is-fixed"))
    _set_style(template, style)
    return _record(actor, template, say("templates.event.saved", version=template.version), _changes(edits(old, style)))


@transaction.atomic
def set_default(*, actor: User, template_id: int, is_default: bool) -> ReportTemplate:
    """A new report starts with the default template. With none, it starts with a plain layout."""
    _begin(actor)
    template = ReportTemplate.objects.get(pk=template_id)
    if template.is_default == is_default:
        return template
    if template.is_archived:
        raise WrongState(say("templates.is-archived", template=quote(template.name)))
    for former in ReportTemplate.objects.filter(is_default=True).exclude(pk=template_id):
        former.is_default = False
        _record(actor, former, say("templates.event.replaced-as-default", template=quote(template.name)))
    template.is_default = is_default
    return _record(actor, template, "Made it the default" if is_default else "Stopped using it as the default")


@transaction.atomic
def set_archived(*, actor: User, template_id: int, is_archived: bool) -> ReportTemplate:
    """An archived template can no longer be chosen. The reports that have it keep it."""
    _begin(actor)
    template = ReportTemplate.objects.get(pk=template_id)
    if template.is_archived == is_archived:
        return template
    if template.is_default:
        raise WrongState(say("templates.is-default", template=quote(template.name)))
    template.is_archived = is_archived
    return _record(actor, template, "Archived it" if is_archived else "Restored it")


def _begin(actor: User) -> None:
    """The lab's row is the lock for all templates, since their names and the default concern them all."""
    require(actor, Role.ADMIN)
    LabProfile.locked()


def _set_style(template: ReportTemplate, style: HouseStyle) -> None:
    template.name, template.name_key, template.style = style.name, folded(style.name), style_data(style)
    template.version += 1
    template.changed_at = timezone.now()
    if other := ReportTemplate.objects.filter(name_key=template.name_key).exclude(pk=template.pk).first():
        name = quote(other.name)
        message = say("templates.name-taken-by-archived" if other.is_archived else "templates.name-taken", name=name)
        raise BadInput.at("name", message)


def _changes(found: list[SettingDifference]) -> list[Change]:
    return [Change(place=each.group, label=each.label, old=each.old, new=each.new) for each in found]


def _record(actor: User, template: ReportTemplate, event: str, changes: Sequence[Change] = ()) -> ReportTemplate:
    template.save()
    history.record(actor=actor, subject=template, summary=event, changes=changes, version=template.version)
    return template
