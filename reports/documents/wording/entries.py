"""The entries of defaults.toml, and what a lab's own text for each must satisfy."""

import difflib
import tomllib
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from labmpe.exposure.errors import quote
from labmpe.messages import say
from reports.documents.wording.placeholders import COMMON, OF_PAGES, names_in, without_placeholders

MARGINS = ("header", "footer")
MAX_MARGIN_LINES = 3
LONGEST_TEXT = 4000
_LONGEST_IN_GROUP = {
    "report": 120,
    "title": 120,
    "other_title": 120,
    "label": 40,
    "column": 40,
    "header": 160,
    "footer": 160,
}
_LONGEST_IN_GROUP |= dict.fromkeys(
    ("results", "worked", "gain", "revision", "citation", "assessed", "share", "max_gain"), 200
)
# Unicode counts the Hangul fillers as letters.
_BLANK_LETTERS = "\u115f\u1160\u3164\uffa0"


@dataclass(frozen=True)
class WordingEntry:
    key: str
    heading: str
    text: str
    layouts: dict[str, str] = field(default_factory=dict)
    purpose: str = ""
    optional: bool = False
    on_pass: bool = False
    any_method: bool = False
    fixed: bool = False
    typeset: bool = False

    @property
    def group(self) -> str:
        return self.key.partition(".")[0]

    @property
    def editable(self) -> bool:
        return not (self.fixed or self.typeset)

    @property
    def longest(self) -> int:
        return _LONGEST_IN_GROUP.get(self.group, LONGEST_TEXT)

    @property
    def placeholders(self) -> list[str]:
        entry_names = [*names_in(self.text), *(OF_PAGES if self.group in MARGINS else ())]
        # The title and the revision's name are values themselves, so they cannot be made of other values.
        common = () if self.key.startswith("report.title") or self.key == "revision.name" else COMMON
        return list(dict.fromkeys([*entry_names, *common]))

    @property
    def required(self) -> list[str]:
        """The placeholders that carry the entry's own facts in every layout."""
        texts = [self.text, *self.layouts.values()]
        entry_names = (name for name in names_in(self.text) if name not in COMMON and name not in OF_PAGES)
        return [name for name in entry_names if all(name in names_in(text) for text in texts)]

    def default(self, layout: str) -> str:
        return self.layouts.get(layout, self.text)

    def problems(self, text: str) -> Iterator[str]:
        """Why a lab cannot use this text here."""
        if not self.editable:
            yield say("templates.text.fixed")
        elif len(text) > self.longest:
            yield say("templates.text.too-long", longest=self.longest, length=len(text))
        elif not text and self.optional:
            return
        elif not self.optional and not _shows_something(text, self.required):
            yield say("templates.text.only-placeholders" if names_in(text) else "templates.text.blank")
        else:
            yield from self._placeholder_problems(text)
            yield from _margin_problems(text) if self.group in MARGINS else ()

    def _placeholder_problems(self, text: str) -> Iterator[str]:
        used, allowed = names_in(text), self.placeholders
        for name in (name for name in used if name not in allowed):
            close = difflib.get_close_matches(name[:60].strip().lower(), allowed, n=1, cutoff=0.7)
            if close:
                advice = say("templates.did-you-mean", name=f"{{{close[0]}}}")
            elif allowed:
                advice = say("templates.use-one-of", names=", ".join(f"{{{name}}}" for name in allowed))
            else:
                advice = say("templates.text.no-placeholders")
            message = say("templates.unknown.placeholder", name=quote(f"{{{name}}}"))
            yield f"{message} {advice}"
        if set("{}") & set(without_placeholders(text)):
            yield say("templates.text.stray-brace")
        if missing := [f"{{{name}}}" for name in self.required if name not in used]:
            yield say("templates.text.lacks-placeholders", placeholders=", ".join(missing))


def _margin_problems(text: str) -> Iterator[str]:
    if text.count("\n") >= MAX_MARGIN_LINES:
        yield say("templates.text.too-many-lines", lines=MAX_MARGIN_LINES)
    for placeholder in (f"{{{name}}}" for name in names_in(text) if name in COMMON):
        if text.count(placeholder) > 1:
            yield say("templates.text.repeated-placeholder", placeholder=placeholder)


def _shows_something(text: str, required: list[str]) -> bool:
    """Common placeholders do not count, because their values may be empty."""
    letters = (character for character in without_placeholders(text) if character not in _BLANK_LETTERS)
    return any(unicodedata.category(letter)[0] in "LN" for letter in letters) or bool(
        set(required) & set(names_in(text))
    )


@cache
def all_entries() -> dict[str, WordingEntry]:
    entries = {}
    for group, members in tomllib.loads(files(__package__).joinpath("defaults.toml").read_text("utf-8")).items():
        shared = members.pop("all")
        for name, entry in members.items():
            key = f"{group}.{name}"
            entries[key] = WordingEntry(key, **shared | ({"text": entry} if isinstance(entry, str) else entry))
    return entries
