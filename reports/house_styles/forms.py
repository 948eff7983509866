"""The forms that make, import and edit a template. They turn text into a style; `reports.documents` checks it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict

from labmpe.exposure import BadInput
from reports.documents import HouseStyle, catalogue, read_style, style_data, validate_style
from reports.documents.house_style.file import MAX_BYTES
from reports.house_styles import designs
from reports.house_styles.settings import TITLES, Setting, settings_of, with_values

# A text that may be longer than this gets a box of several lines.
LONGEST_ONE_LINE = 120
_COLUMN_PARTS = {
    "name": "Columns that name a row",
    "input": "Columns of power and gain",
    "outcome": "Columns of results",
}


class _TemplateForm(forms.Form):
    def refuse(self, error: BadInput) -> None:
        for place, message in error.problems:
            # What the header and the footer lack together is shown at the last of their fields.
            name = "footer.right" if place == "footer" else place.partition("[")[0]
            self.add_error(name if name in self.fields else None, message)


class NewTemplateForm(_TemplateForm):
    name = forms.CharField(help_text="Engineers choose it by this name. It is not printed.")
    start = forms.ChoiceField(label="Start from", widget=forms.RadioSelect)

    def __init__(self, data: QueryDict | None, *, start: str) -> None:
        super().__init__(data, initial={"start": start})
        self.designs = designs.offered()
        self.fields["start"].choices = [(key, each.name) for key, each in self.designs.items()]  # type: ignore[attr-defined]

    def style(self) -> HouseStyle:
        design = self.designs[self.cleaned_data["start"]]
        data = design.template.style if design.template else {"layout": design.layout}
        return validate_style(data | {"name": self.cleaned_data["name"]})


class ImportForm(_TemplateForm):
    file = forms.FileField(widget=forms.FileInput({"accept": ".json,application/json"}))
    name = forms.CharField(required=False, help_text="Leave it blank to keep the name in the file.")

    def clean_file(self) -> HouseStyle:
        try:
            return read_style(self.cleaned_data["file"].read(MAX_BYTES + 1))
        except BadInput as error:
            lines = [f"{place}: {message}" if place else message for place, message in error.problems]
            raise forms.ValidationError(lines) from None

    def style(self) -> HouseStyle:
        style: HouseStyle = self.cleaned_data["file"]
        return validate_style(style_data(style) | {"name": self.cleaned_data["name"] or style.name})


class _Text(forms.CharField):
    def to_python(self, value: Any) -> str:
        return "\n".join((super().to_python(value) or "").splitlines())


class _Ordered(forms.Field):
    """The ticked ids, in the order in which the page has them."""

    widget = forms.MultipleHiddenInput


@dataclass(frozen=True)
class SettingRow:
    """A setting as the page shows it."""

    setting: Setting
    field: forms.BoundField
    own_placeholders: list[str]


@dataclass(frozen=True)
class ListChoice:
    """A section or a column in its list."""

    id: str
    label: str
    note: str
    chosen: bool
    required: bool = False
    title: SettingRow | None = None


class StyleForm(_TemplateForm):
    """Each field is named by its place in the template's file."""

    name = forms.CharField(label="Template name")

    def __init__(self, data: QueryDict | None, *, current: HouseStyle) -> None:
        self.current, self.catalogue = current, catalogue(current.layout)
        self.settings = settings_of(self.catalogue)
        stored = style_data(current)
        initial = {"name": current.name} | {setting.place: setting.value(stored) for setting in self.settings}
        super().__init__(data, initial=initial)
        self.fields.update({setting.place: _field(setting, initial[setting.place]) for setting in self.settings})

    def style(self) -> HouseStyle:
        """Raises BadInput."""
        values = {setting.place: self._value(setting) for setting in self.settings}
        return validate_style(with_values(self.current, self.settings, values) | {"name": self.cleaned_data["name"]})

    def _value(self, setting: Setting) -> Any:
        if setting.place not in self.data and setting.kind not in ("switch", "list"):
            # The page was opened before an upgrade added this setting.
            return self.initial[setting.place]
        value = self.cleaned_data[setting.place]
        may_be_blank = setting.text and setting.text.optional
        return setting.default if value == "" and not may_be_blank else value

    def error_lines(self) -> Iterator[tuple[str, str]]:
        """Each error with the name of its setting, after the id of its field."""
        labels = {"name": "Name"} | {setting.place: setting.full_label for setting in self.settings}
        for name, errors in self.errors.items():
            for error in errors:
                yield (self[name].auto_id, f"{labels[name]}: {error}") if name in labels else ("", str(error))

    def rows(self, group: str) -> list[SettingRow]:
        return [self._row(setting) for setting in self.settings if setting.group == group and setting.kind != "list"]

    def _row(self, setting: Setting) -> SettingRow:
        allowed = setting.text.placeholders if setting.text else ()
        placeholders = [f"{{{name}}}" for name in allowed if name not in self.catalogue.placeholders]
        return SettingRow(setting, self[setting.place], placeholders)

    def sections_in_order(self) -> list[ListChoice]:
        if not (offered := self.catalogue.sections):
            return []
        titles, chosen = {row.setting.place: row for row in self.rows(TITLES)}, self["sections"].value()
        return [
            ListChoice(
                id=name,
                label=offered[name].default_title,
                note=offered[name].purpose,
                chosen=name in chosen or offered[name].required,
                required=offered[name].required,
                title=titles.get(f"titles.{name}"),
            )
            for name in _in_order(chosen, list(offered))
        ]

    def columns_in_order(self) -> list[tuple[str, list[ListChoice]]]:
        """By the part of the table that they stand in. A column moves only within its part."""
        offered, chosen = self.catalogue.columns, self["columns"].value()
        parts: dict[str, list[ListChoice]] = {column.part: [] for column in offered.values()}
        for column in map(offered.__getitem__, _in_order(chosen, list(offered))):
            parts[column.part].append(ListChoice(column.id, column.label, column.needed_when, column.id in chosen))
        return [(_COLUMN_PARTS[part], items) for part, items in parts.items()]


def _in_order(chosen: list[str], offered: list[str]) -> list[str]:
    """Those chosen in their order, and each of the others after the one that it usually follows."""
    order = [name for name in dict.fromkeys(chosen) if name in offered]
    for n, name in enumerate(offered):
        if name not in order:
            order.insert(order.index(offered[n - 1]) + 1 if n else 0, name)
    return order


def _field(setting: Setting, value: Any) -> forms.Field:
    if setting.kind == "switch":
        return forms.BooleanField(label=setting.label, required=False)
    if setting.kind == "list":
        return _Ordered(label=setting.label, required=False)
    if setting.kind == "choice":
        choices, values = list(setting.choices.items()), {str(value): value for value in setting.choices}
        return forms.TypedChoiceField(label=setting.label, required=False, choices=choices, coerce=values.get)
    attributes = {"data-default": setting.default}
    if setting.text is None:
        return forms.CharField(label=setting.label, required=False, widget=forms.ColorInput(attributes))
    attributes["placeholder"] = "Nothing" if setting.text.optional else setting.default
    one_line = setting.text.longest <= LONGEST_ONE_LINE and "\n" not in value
    widget = forms.TextInput(attributes) if one_line else forms.Textarea(attributes | {"rows": 2})
    return _Text(label=setting.label, required=False, widget=widget)
