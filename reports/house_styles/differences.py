"""How two house styles differ, in the words of the form."""

from typing import NamedTuple

from reports.documents import LAYOUTS, HouseStyle, catalogue, style_data
from reports.house_styles.settings import settings_of


class SettingDifference(NamedTuple):
    group: str
    label: str
    old: str
    new: str


def differences(old: HouseStyle, new: HouseStyle) -> list[SettingDifference]:
    """Apart from the name and the layout. Where the layouts differ, those of the settings that either style changes."""
    if new.layout not in LAYOUTS:
        return []
    before, after = style_data(old), style_data(new)
    found = (
        SettingDifference(each.group, each.label, each.in_words(each.value(before)), each.in_words(each.value(after)))
        for each in settings_of(catalogue(new.layout))
    )
    return [difference for difference in found if difference.old != difference.new]


def edits(old: HouseStyle, new: HouseStyle) -> list[SettingDifference]:
    """From one version of a template to another, a new name included."""
    renamed = [SettingDifference("", "Name", old.name, new.name)] if new.name != old.name else []
    return [*renamed, *differences(old, new)]


def plain(layout: str) -> HouseStyle:
    """The style that changes nothing."""
    return HouseStyle(name=layout, layout=layout)
