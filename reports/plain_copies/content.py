"""The sections of a plain copy, in order, and those that are about the report itself."""

from reports.plain_copies import inputs, results
from reports.plain_copies.parts import UNCONTROLLED, Copy, PlainSection, known, tables
from reports.plain_copies.record import Data, Record

NOTICE = (
    f"{UNCONTROLLED} This copy lists the figures, verdicts and findings that were stored with that PDF. "
    "Its arrangement and wording are not those of the PDF."
)
_DEVICE_LABELS = {
    "name": "Equipment",
    "brand": "Brand",
    "model": "Model",
    "fcc_id": "FCC ID",
    "ic_id": "IC ID",
    "sample_id": "Sample",
    "source_report": "Source of the readings",
    "applicant": "Applicant",
    "applicant_address": "Applicant’s address",
    "manufacturer": "Manufacturer",
}


def compose(record: Record) -> Copy:
    particulars, lab = record.particulars, record.particulars["lab"]
    sections = [
        _summary(record),
        *results.sections(record),
        inputs.section(record.evaluation),
        _findings(record),
        _statements(record),
    ]
    return Copy(
        title=f"RF Exposure Report: {record.evaluation['device']['name']}",
        reference=f"{particulars['number']}, Rev. {particulars['revision']:02}",
        notice=NOTICE,
        lab=lab["name"],
        logo=record.logo,
        paper=lab["paper"],
        issued_on=record.issued_on,
        sections=[section for section in sections if section.facts or section.tables],
    )


def _summary(record: Record) -> PlainSection:
    particulars, device, lab = record.particulars, record.evaluation["device"], record.particulars["lab"]
    appendix = particulars["appendix"] or {}
    tested = dict.fromkeys(filter(None, (particulars["tested_from"], particulars["tested_to"])))
    facts = known(
        ("Report No.", particulars["number"]),
        ("Revision", f"Rev. {particulars['revision']:02}"),
        ("Part of report", appendix.get("parent_number")),
        ("Numbered from", appendix.get("start")),
        *((label, device.get(key)) for key, label in _DEVICE_LABELS.items()),
        ("Sample status", particulars["sample_status"]),
        ("Received date", particulars["received_on"]),
        ("Test date", " to ".join(tested)),
        ("Issued date", str(record.issued_on)),
        ("Issued by", lab["name"]),
        ("Lab address", lab["address"]),
        ("Telephone", lab["telephone"]),
        ("Accreditation", lab["accreditation"]),
        ("Prepared by", _signed(particulars["preparer"])),
        ("Approved by", _signed(record.approver)),
        ("Environment", record.overview["environment"]),
        ("Result", record.result["verdict"].upper()),
    )
    return PlainSection("Summary", facts, results.summary(record))


def _signed(person: Data) -> str:
    return ", ".join(filter(None, (person["name"], person["title"], person["signed_on"])))


def _findings(record: Record) -> PlainSection:
    answers = record.particulars["answers"]
    rows = [
        [
            finding["severity"].capitalize(),
            finding["title"],
            finding["message"],
            answers.get(finding["id"], answers.get(finding["code"], "")) if finding["severity"] == "warning" else "",
        ]
        for finding in record.overview["findings"]
    ]
    return PlainSection("Findings", tables=tables("", ["Kind", "Check", "Finding", "Engineer’s answer"], rows))


def _statements(record: Record) -> PlainSection:
    particulars, lab = record.particulars, record.particulars["lab"]
    facts = known(
        ("Remarks", particulars["remarks"]),
        # A lab's own declaration may speak of compliance, so the PDF has it over a pass only.
        ("Declaration", lab["declaration"] if record.result["verdict"] == "pass" else ""),
        ("Conditions", lab["disclaimer"]),
        ("Calculated by", f"labmpe {particulars['software_version']}"),
        ("SHA-256 of the PDF", record.sha256),
    )
    this: Data = {"revision": particulars["revision"], "reason": particulars["revision_reason"]}
    this["issued_on"] = record.issued_on
    rows = [
        [f"Rev. {each['revision']:02}", each["reason"] or "Original release", str(each["issued_on"])]
        for each in (*particulars["history"], this)
    ]
    return PlainSection("Record", facts, tables("Revision history", ["Revision", "Reason", "Date issued"], rows))
