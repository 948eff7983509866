"""The report routes of the API, on the services that the pages use."""

from dataclasses import replace
from datetime import date, datetime
from typing import Any, Literal

from django.http import HttpRequest, HttpResponse, JsonResponse
from ninja import Router, Status
from ninja.errors import HttpError
from pydantic import BaseModel, Field, StrictBool, ValidationInfo, field_validator

from labmpe.devices.models import Device
from labmpe.exposure import BadInput
from labmpe.exposure.recalled import rules_to_compare
from labmpe.lab.access import signed_in
from labmpe.lab.api import Body, Error, refusals
from labmpe.lab.downloads import download
from labmpe.lab.models import Role, User
from labmpe.messages import say
from reports import files, identifiers, lookup, originals, recalled_rules, render_inputs, services
from reports.documents import LAYOUTS, MEDIA_TYPES, RenderError
from reports.documents.model.style import DEFAULT_LAYOUT
from reports.house_styles import designs
from reports.models import Issue, Revision, State, Submission
from reports.options import Options
from reports.recalled_rules import NotCompared, RecalledRule

router = Router(tags=["Reports"])

PER_PAGE = 100
_RESULT = {"application/json": {"schema": {"$ref": "#/components/schemas/Result"}}}


class Settings(Body):
    """What is chosen about a report."""

    number: str = Field(default="", description="If blank, the next number from the lab's pattern")
    layout: str = Field(default=DEFAULT_LAYOUT, description=say("api.layout-description", layouts=", ".join(LAYOUTS)))
    template: str | None = Field(
        default=None,
        description="The name of one of the lab's templates. Without it, the layout is printed unchanged. "
        "A new report with neither takes the lab's default template",
    )
    regimes: tuple[str, ...] | None = Field(
        default=None, description="Some of the device's standards; by default all that it has now"
    )
    appendix_start: str = Field(default="", description="Makes it an appendix numbered from here, such as 5.10")
    parent_number: str = Field(default="", description="The number of the report that the appendix belongs to")
    received_on: date | None = None
    tested_from: date | None = None
    tested_to: date | None = None
    sample_status: str = ""
    remarks: str = ""
    figure: bool = Field(default=False, description="Draw the ratio against distance")
    max_gain: StrictBool | None = Field(
        default=None, description="Print the table of maximum gains; null follows the template"
    )
    attach_data: bool = Field(default=False, description="Attach the evaluation file to the PDF")
    change_description: str = Field(default="", description="A permissive change needs it, and no other report has it")

    @field_validator("*", mode="before")
    @classmethod
    def _true_is_no_number(cls, value: object, info: ValidationInfo) -> object:
        """Body's check knows no boolean that may be null. StrictBool checks that one."""
        return value if info.field_name == "max_gain" else super()._true_is_no_number(value, info)

    def laid_over(self, options: Options) -> Options:
        """The options with those settings that the body names. Raises BadInput."""
        given = self.model_dump(include=set(Settings.model_fields), exclude_unset=True)
        if self.template is not None:
            design = designs.named(self.template)
            given = {"layout": design.layout} | given | {"template": design.template}
        elif "layout" in given:
            given["template"] = None
        return replace(options, **given)


class NewReport(Settings):
    """Give either `device` or `original`."""

    device: int | None = Field(default=None, description="The device's id")
    original: int | None = Field(
        default=None, description="An issued report's id. The new report is a permissive change to it"
    )


class Notes(Body):
    notes: dict[str, str] = Field(
        default={},
        description=say("api.notes-description", key=originals.REVISED),
    )
    seen: str | None = Field(
        default=None, description="The ETag of the draft's result; 412 if the draft has changed since"
    )


class Approval(Body):
    password: str = Field(description="The token owner's own")
    submission: str | None = Field(description="As in the report that was reviewed")
    accept_missing_characters: bool = Field(
        default=False, description="Issue it even if no font prints some of it. The file is then not PDF/A"
    )


class Reason(Body):
    reason: str


class ReportOutcome(BaseModel):
    """The figures that decide the report, under the standard that is its worst case."""

    regime: str
    method: str | None = Field(description="As in a result's row; null where a sum decides")
    name: str = Field(description="Of the method or the sum")
    value: float
    threshold: float
    unit: str = Field(description="Empty for a sum of ratios or shares")
    margin_db: float | None = Field(description="Negative when over; null where the value is 0")
    remark: str = Field(description="What else decides, such as the rounded exclusion value")
    standing: Literal["text", "secondary", "recalled"] = Field(
        description="Source quality: how well the rule's figures were checked"
    )


class ReportOut(BaseModel):
    """A report at its latest revision or, for a viewer, at the last that was issued."""

    id: int
    number: str
    revision: int
    submission: str | None = Field(description="New at each submit; null for a draft")
    state: Literal["draft", "in-review", "approved", "withdrawn"]
    sha256: str | None = Field(description="Of this revision's PDF, once it is issued")
    device: int
    original: int | None = Field(description="For a permissive change, the id of the report that it is made to")
    change_description: str
    max_gain: bool | None = Field(description="Whether it prints the table of maximum gains; null follows the template")
    layout: str
    template: str | None = Field(description="Its name today; null for a plain layout")
    regimes: list[str]
    verdict: Literal["pass", "fail"] | None = Field(description="As submitted; null for a draft")
    outcome: ReportOutcome | None = Field(
        description="As submitted; null for a draft, and for a submission from before labmpe kept this"
    )
    approved_at: datetime | None


class NewFinding(BaseModel):
    id: str
    code: str
    severity: Literal["error", "warning"]
    message: str


class ReportDetail(ReportOut):
    new_findings: list[NewFinding] = Field(
        description="Warnings and errors that an upgrade raised during review; the submitted result lacks them"
    )
    missing_identifiers: list[str] = Field(
        description="Keys of the device that a filing needs and the report lacks, such as fcc_id. They block nothing"
    )
    rules_to_compare: list[RecalledRule] = Field(
        description="Approval is refused until someone has compared each of these with the lab's copy, on its page"
    )
    compared_rules: list[RecalledRule] = Field(
        description="The other rules with recalled figures that a pass depends on"
    )


class ApprovalRefused(Error):
    rules_to_compare: list[RecalledRule] = Field(default=[], description="Present if these rules are the reason")


def _out(revision: Revision) -> dict[str, Any]:
    return {
        "id": revision.report_id,
        "number": revision.report.number,
        "revision": revision.number,
        "submission": revision.submission or None,
        "state": revision.state,
        "sha256": revision.sha256 or None,
        "device": revision.report.device_id,
        "original": revision.report.original_id,
        "change_description": revision.change_description,
        "max_gain": revision.max_gain,
        "layout": revision.layout,
        "template": revision.template.name if revision.template else None,
        "regimes": revision.regimes.split(),
        "verdict": revision.verdict if revision.submission else None,
        "outcome": revision.outcome if revision.submission else None,
        "approved_at": revision.approved_at,
    }


def _open(request: HttpRequest, report_id: int, *roles: Role, number: int | None = None) -> Revision:
    revision = lookup.revision(signed_in(request, *(roles or Role)), report_id, number)
    if revision.state == State.DISCARDED:
        raise Revision.DoesNotExist
    return revision


def _step(request: HttpRequest, report_id: int, *roles: Role) -> dict[str, Any]:
    """The arguments that every transition takes."""
    _open(request, report_id, *roles)
    return {"actor": signed_in(request), "report_id": report_id}


@router.get("/reports", response={200: list[ReportOut], **refusals(422)})
def list_reports(request: HttpRequest, q: str = "", state: str = "", page: int = 1) -> list[dict[str, Any]]:
    """Reports, newest first, 100 to a page. `q` searches number, device, model and FCC ID."""
    person = signed_in(request, *Role)
    if state not in ("", State.DRAFT, State.IN_REVIEW, State.APPROVED, State.WITHDRAWN):
        raise BadInput.at("state", say("api.unknown-state"))
    if not 1 <= page <= 1_000_000:
        raise BadInput.at("page", say("api.page-out-of-range"))
    found = lookup.search(person, q, state).prefetch_related("template")
    return [_out(revision) for revision in found[(page - 1) * PER_PAGE : page * PER_PAGE]]


@router.post("/reports", response={201: ReportOut, **refusals(422)})
def create_report(request: HttpRequest, body: NewReport) -> Status[dict[str, Any]]:
    """Begins a report as a draft. For engineers.

    A permissive change gets a copy of the device as the original issued it. The answer has the copy's id in `device`.
    """
    actor, design = signed_in(request, Role.ENGINEER), designs.default()
    if body.original is not None:
        return Status(201, _out(_create_permissive_change(actor, body.original, body)))
    if body.device is None:
        raise BadInput.at("device", say("api.no-device-or-original"))
    options = body.laid_over(Options(layout=design.layout, template=design.template))
    try:
        return Status(201, _out(services.create(actor=actor, device_id=body.device, options=options)))
    except Device.DoesNotExist:
        raise BadInput.at("device", say("api.unknown-device", id=body.device)) from None


def _create_permissive_change(actor: User, original_id: int, body: NewReport) -> Revision:
    if body.device is not None:
        raise BadInput.at("device", say("api.device-with-original"))
    try:
        options = body.laid_over(originals.as_original(original_id).starting_options())
    except Revision.DoesNotExist:
        raise BadInput.at("original", say("api.unknown-original", id=original_id)) from None
    return services.create_permissive_change(actor=actor, original_id=original_id, options=options)


@router.get("/reports/{int:report_id}", response={200: ReportDetail, **refusals(404)})
def get_report(request: HttpRequest, report_id: int) -> dict[str, Any]:
    """The report. Viewers find issued reports only."""
    revision = _open(request, report_id)
    missing = [identifier.keys[0] for identifier in identifiers.missing_from(revision)]
    new_findings, rules = _review_facts(revision)
    details = {"new_findings": new_findings, "missing_identifiers": missing, **recalled_rules.by_state(rules)}
    return _out(revision) | details


def _review_facts(revision: Revision) -> tuple[list[dict[str, Any]], list[RecalledRule]]:
    """The findings that an upgrade raised, and the rules with recalled figures that a pass rests on."""
    if revision.is_issued:
        new_findings, rules = Issue.objects.values_list("new_findings", "compared_rules").get(revision=revision)
        return new_findings, [RecalledRule.model_validate(rule) for rule in rules]
    try:
        render_input = render_inputs.of_revision(revision)
    except (BadInput, render_inputs.ResultChanged):
        # It cannot be submitted or approved, and trying that says why.
        return [], []
    return list(render_input.upgrade.new_findings), recalled_rules.with_comparisons(
        rules_to_compare(render_input.result)
    )


@router.patch("/reports/{int:report_id}", response={200: ReportOut, **refusals(404, 409, 412, 422)})
def configure_report(request: HttpRequest, report_id: int, body: Settings) -> dict[str, Any]:
    """Changes those of a draft's settings that the body names. For engineers."""
    revision = _open(request, report_id, Role.ENGINEER)
    options = body.laid_over(Options.of(revision))
    actor, version = signed_in(request), revision.report.version
    return _out(services.configure(actor=actor, report_id=report_id, options=options, version=version))


@router.post("/reports/{int:report_id}/submit", response={200: ReportOut, **refusals(404, 409, 412, 422)})
def submit_report(request: HttpRequest, report_id: int, body: Notes = Notes()) -> dict[str, Any]:  # noqa: B008
    """Stores the draft and puts it in review. 422 names each error finding and unanswered warning. For engineers."""
    seen = body.seen and body.seen.removeprefix("W/").strip('"')
    return _out(services.submit(**_step(request, report_id, Role.ENGINEER), notes=body.notes, seen=seen))


@router.post("/reports/{int:report_id}/approve", response={200: ReportOut, **refusals(404, 422), 409: ApprovalRefused})
def approve_report(request: HttpRequest, report_id: int, body: Approval) -> dict[str, Any] | Status[dict[str, Any]]:
    """Issues the PDF. 403 for a wrong password or if the review would not be independent.

    409 for any but the current submission, and while the report has `rules_to_compare`.
    """
    try:
        return _out(services.approve(**_step(request, report_id, Role.REVIEWER), request=request, **body.model_dump()))
    except NotCompared as error:
        return Status(409, {"detail": str(error), "rules_to_compare": error.rules})
    except RenderError as error:
        raise HttpError(503, str(error)) from None


@router.post("/reports/{int:report_id}/return", response={200: ReportOut, **refusals(404, 409, 422)})
def return_report(request: HttpRequest, report_id: int, body: Reason) -> dict[str, Any]:
    """Sends a report in review back, which makes it a draft again. For reviewers."""
    return _out(services.send_back(**_step(request, report_id, Role.REVIEWER), reason=body.reason))


@router.post("/reports/{int:report_id}/recall", response={200: ReportOut, **refusals(404, 409)})
def recall_report(request: HttpRequest, report_id: int) -> dict[str, Any]:
    """Takes a report in review back, which makes it a draft again. For whoever submitted it."""
    return _out(services.recall(**_step(request, report_id, Role.ENGINEER)))


@router.post("/reports/{int:report_id}/revise", response={200: ReportOut, **refusals(404, 409, 422)})
def revise_report(request: HttpRequest, report_id: int, body: Reason) -> dict[str, Any]:
    """Opens the next revision of an approved or withdrawn report, as a draft. For engineers and reviewers."""
    return _out(services.revise(**_step(request, report_id, Role.ENGINEER, Role.REVIEWER), reason=body.reason))


@router.post("/reports/{int:report_id}/withdraw", response={200: ReportOut, **refusals(404, 409, 422)})
def withdraw_report(request: HttpRequest, report_id: int, body: Reason) -> dict[str, Any]:
    """Withdraws the approved revision. Its PDF stays on record, and any next revision stays open. For reviewers."""
    return _out(services.withdraw(**_step(request, report_id, Role.REVIEWER), reason=body.reason))


@router.post("/reports/{int:report_id}/discard", response={204: None, **refusals(404, 409)})
def discard_report(request: HttpRequest, report_id: int) -> Status[None]:
    """Discards the draft. The report goes back to its last issued revision, if it has one. For engineers."""
    services.discard(**_step(request, report_id, Role.ENGINEER))
    return Status(204, None)


@router.get(
    "/reports/{int:report_id}/result",
    response=refusals(404, 422),
    openapi_extra={"responses": {200: {"description": "OK", "content": _RESULT}}},
)
def get_report_result(request: HttpRequest, report_id: int, revision: int | None = None) -> HttpResponse:
    """The result under the report's standards: as it was submitted or, for a draft, as it is now."""
    found = _open(request, report_id, number=revision)
    if found.state == State.DRAFT:
        render_input = render_inputs.of_revision(found)
        return JsonResponse(render_input.result_in_device.as_json(), headers={"ETag": f'"{render_input.digest}"'})
    frozen = Submission.objects.values_list("result", flat=True).get(token=found.submission)
    return HttpResponse(frozen, content_type="application/json")


@router.get(
    "/reports/{int:report_id}/pdf",
    response=refusals(404, 409, 422),
    openapi_extra={"responses": {200: {"description": "The PDF", "content": {"application/pdf": {}}}}},
)
def get_report_pdf(request: HttpRequest, report_id: int, revision: int | None = None) -> HttpResponse:
    """The issued bytes, or a draft marked as one. By default, of the revision that the report names."""
    found = _open(request, report_id, number=revision)
    try:
        content = files.of_revision(found, "pdf")
    except RenderError as error:
        raise HttpError(503, str(error)) from None
    return download(content, name=files.name_of(found), extension="pdf", media_type=MEDIA_TYPES["pdf"])
