"""The wording of one report: the lab's own text where it may print, and the default everywhere else."""

from collections.abc import Callable, Mapping

from labmpe.exposure.former import former_keywords
from reports.documents.model.metrics import shortened
from reports.documents.model.text import PAGE, PAGES, Text, plain, typeset
from reports.documents.wording.claims import claims_compliance
from reports.documents.wording.entries import all_entries
from reports.documents.wording.placeholders import ON_EVERY_PAGE, filled, names_in

_MARGIN_VALUES_EM = 120
"""Long names and addresses share this much room, so that a header cannot fill the page."""


class Words:
    @former_keywords(own="template_wording")
    def __init__(
        self,
        layout: str = "",
        template_wording: Mapping[str, str] | None = None,
        *,
        passes: bool = False,
        fits_method: Callable[[str], bool] = lambda _: True,
    ) -> None:
        """`passes` says that the whole report passes, under every standard. `fits_method` tests a lab's own text."""
        self._layout = layout
        self._template_wording = {
            key: text for key, text in (template_wording or {}).items() if _may_print(key, text, passes, fits_method)
        }
        self.common: dict[str, str] = {}
        """The values of the common placeholders."""

    def __call__(self, key: str, **values: str) -> str:
        source = self.source(key)
        if "{" not in source and "}" not in source:
            return source
        return plain(tuple(filled(source, {**self.common, **values})))

    def variant(self, usual: str, key: str, **values: str) -> str:
        """`key` in place of `usual`. A lab that reworded only the usual text keeps its wording."""
        is_reworded = self.source(usual) != all_entries()[usual].default(self._layout)
        return self(usual, **values) if is_reworded and not self.is_own(key) else self(key, **values)

    def source(self, key: str) -> str:
        return (
            self._template_wording[key] if key in self._template_wording else all_entries()[key].default(self._layout)
        )

    def is_own(self, key: str) -> bool:
        return key in self._template_wording

    def if_known(self, key: str) -> str:
        """For a key that is made from data, such as a market's name, and that need not exist."""
        return self(key) if key in all_entries() else ""

    def typeset(self, key: str) -> Text:
        entry = all_entries()[key]
        assert entry.typeset, key
        return typeset(entry.text)

    def margin_lines(self, key: str) -> list[Text]:
        """For a header or a footer. A line whose placeholders are all empty is left out."""
        values: dict[str, Text] = {"page": PAGE, "pages": PAGES}
        room_em = _MARGIN_VALUES_EM / (len(set(names_in(self.source(key))) - set(ON_EVERY_PAGE)) or 1)
        for name, value in self.common.items():
            values[name] = value if name in ON_EVERY_PAGE else shortened(value.replace("\n", ", "), room_em)
        lines: list[Text] = []
        for line in self.source(key).splitlines():
            names = names_in(line)
            if not names or any(values[name] for name in names):
                lines.append(tuple(filled(line, values)))
        return lines


def _may_print(key: str, text: str, passes: bool, fits_method: Callable[[str], bool]) -> bool:
    """A style is checked when it is saved. Checking again here keeps the guards for one that never was."""
    entry = all_entries().get(key)
    if entry is None or any(entry.problems(text)):
        return False
    if entry.any_method and not fits_method(text):
        return False
    return passes or not (entry.on_pass or claims_compliance(text))
