"""Who and what a report is about: the item, the customer, the lab, the standards, the dates and the signatures."""

from labmpe.exposure.result import RegimeResult
from reports.documents.model import Block, Image, Paragraph, Signatures, Signer
from reports.documents.model.facts import Signature
from reports.documents.model.text import Text, strong
from reports.documents.tables.assessed import documents_of
from reports.documents.tables.report import PrintedReport
from reports.documents.wording import DEFAULT_WORDS
from reports.documents.wording.claims import cites_earlier_procedure
from reports.documents.wording.dates import day

Entries = list[tuple[Text, Text]]

IDENTIFIERS = ("fcc_id", "contains_fcc_id", "ic_id")
SIGNATURE_PT = (130.0, 36.0)
MARK_PT = (96.0, 56.0)


def labelled(report: PrintedReport, **values: str) -> Entries:
    """Those that are not blank, each under the label of its name."""
    return [(report.words(f"label.{name}"), value) for name, value in values.items() if value]


def of_device(report: PrintedReport, *keys: str) -> Entries:
    return labelled(report, **{key: report.device_fact(key) for key in keys})


def item(report: PrintedReport) -> Entries:
    return [
        *of_device(report, "name", "brand", "model", "series_models", *IDENTIFIERS, "sample_id"),
        *labelled(report, sample_status=report.facts.sample_status),
    ]


def customer(report: PrintedReport) -> Entries:
    not_stated = report.words("revision.not_stated")
    has_address = report.device_fact("manufacturer_address")
    return labelled(
        report,
        applicant=report.device_fact("applicant") or not_stated,
        applicant_address=report.device_fact("applicant_address"),
        # Without a name above it, this address would read as the applicant's.
        manufacturer=report.device_fact("manufacturer") or (not_stated if has_address else ""),
        manufacturer_address=has_address,
    )


def laboratory(report: PrintedReport) -> Entries:
    lab = report.facts.lab
    name = lab.name or report.words("revision.not_stated")
    return labelled(report, lab=name, lab_address=lab.address, telephone=lab.telephone, accreditation=lab.accreditation)


def standards(report: PrintedReport) -> Entries:
    lines = [", ".join(_citations(report, regime_result)) for regime_result in report.result.regimes]
    return labelled(report, **{"standards" if len(lines) > 1 else "standard": "\n".join(lines)})


def _citations(report: PrintedReport, regime_result: RegimeResult) -> list[str]:
    """The standard, and the rules that a filing cites beside it."""
    regime = regime_result.regime
    rows = regime_result.rows if report.is_close else regime_result.rows[:1]
    uses = sorted({"portable" if row.is_close else "mobile" for row in rows})
    cited = [
        *(report.words.if_known(f"citation.{regime.market}_{use}") for use in uses),
        _guidance(report, regime_result),
    ]
    cited += (each for each in documents_of(report.assessed(regime_result).beside_mpe) if regime.standard not in each)
    return list(dict.fromkeys([regime.standard, *filter(None, cited)]))


def _guidance(report: PrintedReport, regime_result: RegimeResult) -> str:
    """One filing never mixes two procedures, so a lab's own text gives way where it names the other one."""
    words, market = report.words, regime_result.regime.market
    if of_procedure := words.if_known(f"citation.{market}_{report.result.evaluation.fcc_procedure}"):
        return of_procedure
    guidance = words.if_known(key := f"citation.{market}_guidance")
    cites_exemption = not regime_result.mpe_applies or "exemptions" in report.settings.extras
    return DEFAULT_WORDS(key) if cites_exemption and cites_earlier_procedure(guidance) else guidance


def dates(report: PrintedReport) -> Entries:
    facts = report.facts
    days = list(dict.fromkeys(day(when) for when in (facts.tested_from, facts.tested_to) if when))
    tested = report.words("revision.period", first=days[0], last=days[1]) if len(days) > 1 else "".join(days)
    return labelled(report, received=day(facts.received_on), tested=tested, issued=report.issued)


def own_number(report: PrintedReport) -> Entries:
    """An appendix that carries the larger report's number still says what its own is."""
    number = report.facts.number
    return labelled(report, own_number=number if number != report.number else "")


def original_report(report: PrintedReport) -> Entries:
    if not (change := report.facts.permissive_change):
        return []
    revision = report.revision_name(change.original_revision)
    return [
        (
            report.words("change.label"),
            report.words("change.original", original=change.original_number, version=revision),
        )
    ]


def identification(report: PrintedReport) -> Entries:
    """All that ISO/IEC 17025 asks of a report's first page."""
    return [
        *own_number(report),
        *original_report(report),
        *item(report),
        *standards(report),
        *customer(report),
        *dates(report),
    ]


def with_laboratory(report: PrintedReport) -> Entries:
    """All the facts, for a report that has no cover. A letter has them on fewer lines."""
    if not report.is_letter:
        return [*identification(report), *laboratory(report)]
    lab, fact, not_stated = report.facts.lab, report.device_fact, report.words("revision.not_stated")
    has_manufacturer = fact("manufacturer") or fact("manufacturer_address")
    manufacturer = _on_one_line(fact("manufacturer") or not_stated, fact("manufacturer_address"))
    parties = labelled(
        report,
        applicant=_on_one_line(fact("applicant") or not_stated, fact("applicant_address")),
        manufacturer=manufacturer if has_manufacturer else "",
        lab=_on_one_line(lab.name or not_stated, lab.address, lab.telephone),
        accreditation=lab.accreditation,
    )
    sample = [*of_device(report, "sample_id"), *labelled(report, sample_status=report.facts.sample_status)]
    return [
        *original_report(report),
        *_side_by_side(of_device(report, "name", "brand", "model")),
        *of_device(report, "series_models"),
        *_side_by_side(of_device(report, *IDENTIFIERS)),
        *_side_by_side(sample),
        *standards(report),
        *parties,
        *_side_by_side(dates(report)),
    ]


def _side_by_side(entries: Entries) -> Entries:
    """As one entry, with the later labels in its value."""
    if not entries:
        return []
    (label, value), *others = entries
    return [(label, (value, *(("\u2003 ", strong(name), "\u00a0: ", text) for name, text in others)))]


def _on_one_line(*texts: str) -> str:
    return ", ".join(line for text in texts for line in text.splitlines() if line)


def paragraphs(text: str) -> list[Block]:
    return [Paragraph(part.strip()) for part in text.split("\n\n") if part.strip()]


def accreditation_mark(report: PrintedReport) -> Image | None:
    png = report.facts.lab.accreditation_mark
    return Image(png, report.words("label.accreditation_mark"), MARK_PT) if png else None


def signatures(report: PrintedReport, *, with_mark: bool = True) -> Signatures:
    words, preparer, approver = report.words, report.facts.preparer, report.facts.approver
    signers = [_signer(report, words("label.prepared"), preparer)] if preparer else []
    if approver:
        signers.append(_signer(report, words("label.approved"), approver))
    else:
        signers.append(Signer(words("label.approved"), [words("revision.not_approved")]))
    return Signatures(signers, accreditation_mark(report) if with_mark else None)


def _signer(report: PrintedReport, role: str, person: Signature) -> Signer:
    lines = [line for line in (person.name, person.title, day(person.signed_on)) if line]
    description = report.words("label.signature", person=person.name)
    return Signer(role, lines, Image(person.image, description, SIGNATURE_PT) if person.image else None)
