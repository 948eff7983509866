"""Every title, label and sentence of a report. The defaults are in defaults.toml; a house style may replace them."""

from reports.documents.wording.entries import WordingEntry, all_entries
from reports.documents.wording.words import Words

DEFAULT_WORDS = Words()
"""For text that depends on no report: it has no values for the common placeholders."""

__all__ = ["DEFAULT_WORDS", "WordingEntry", "Words", "all_entries"]
