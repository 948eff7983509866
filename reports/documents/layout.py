"""What a layout is: a look, an order of sections, and whatever it does differently from the common parts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from labmpe.messages import say
from reports.documents.model import Block, Look, Margin, Section
from reports.documents.model.ordering import completed
from reports.documents.model.style import Settings
from reports.documents.sections import front
from reports.documents.sections.registry import SECTIONS
from reports.documents.sections.section import Build
from reports.documents.tables.report import PrintedReport


@dataclass(frozen=True)
class Layout:
    name: str
    description: str
    sections: Sequence[str] | Callable[[PrintedReport], Sequence[Section]]
    """Section ids. A function that builds the sections works too, but a house style cannot reorder those."""
    order: int = 100
    """Its place in the list of layouts."""
    look: Look = field(default_factory=Look)
    header: Callable[[PrintedReport], Margin] | None = None
    """None makes it from the wording, as for the footer."""
    footer: Callable[[PrintedReport], Margin] | None = None
    cover: Callable[[PrintedReport], Sequence[Block]] = front.cover
    revisions: Callable[[PrintedReport], Sequence[Block]] = front.revisions
    opening: Callable[[PrintedReport], Sequence[Block]] = front.opening
    """What an appendix has in place of cover, contents and revisions."""
    settings: Settings = field(default_factory=Settings)
    """Its rows, columns and units."""
    variants: Mapping[str, Build] = field(default_factory=dict)
    """By id, the sections that it builds in another way than usual."""
    covered: Sequence[str] = ()
    """Required sections that it does not need, because one of its variants prints the same."""
    nested: Sequence[str] = ()
    """Sections that stand together under one heading."""

    def __post_init__(self) -> None:
        if not callable(self.sections) and (unknown := [name for name in self.sections if name not in SECTIONS]):
            raise ValueError(
                say(
                    "templates.layout-has-unknown-section",
                    layout=self.name,
                    section=unknown[0],
                    sections=", ".join(SECTIONS),
                )
            )

    @property
    def defaults(self) -> Settings:
        listed = () if callable(self.sections) else self.sections
        return replace(self.settings, sections=tuple(completed(listed, self.required_sections, list(SECTIONS))))

    @property
    def offered_sections(self) -> list[str]:
        return [] if callable(self.sections) else list(SECTIONS)

    @property
    def required_sections(self) -> list[str]:
        return [name for name in self.offered_sections if SECTIONS[name].required and name not in self.covered]


Report = PrintedReport
"""The former name, which layout files may use."""
