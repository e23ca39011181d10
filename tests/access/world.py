"""One entity's records at every stage, with the people who may and may not see them."""

from datetime import date
from types import SimpleNamespace

from django.core.files.base import ContentFile

from evidence.models import Evidence
from jobs.queue import perform_queued
from monitoring.report import writing
from monitoring.results import runs
from reference import publishing
from satyapan.demo import projects
from satyapan.demo.accounts import create_tenants
from tests.access.areas import AREAS
from tests.importers.cea import made_up
from tests.monitoring.papers import made_up as made_up_papers
from tests.replay import replayable
from verification.casework import working_file
from verification.review import notes

DRAFT_SECRET = "not-yet-submitted"
INTERNAL_NOTE = "between-ourselves"


@replayable
def build():
    tenants, accounts = create_tenants()
    parties = tenants["mill"], tenants["specimen"], tenants["registry"]

    def registered():
        steps = projects.pumps(*parties)
        steps.register()
        return steps

    # The other tenants have work of their own, so that their lists are not empty by accident.
    other = projects.pumps(tenants["solar"], tenants["sample"], tenants["registry"], "Another tenant's pumps")
    other.register()
    other.submit(projects.pumps_period(other))

    pumps = registered()
    signed = projects.pumps_period(pumps)
    pumps.answer(
        signed,
        "Dye house",
        tdl=projects.AnswerInput("4", attach=(pumps.cite(ContentFile(b"4%", "tariff.txt")),)),
    )
    pumps.submit(signed)
    signed_report = pumps.verify(signed)

    in_review = projects.pumps_period(pumps, date(2025, 7, 1), date(2025, 9, 30))
    pumps.add_bill("New motors", date(2025, 7, 1), date(2025, 7, 31), **{"import": "200"})
    pumps.submit(in_review)
    pumps.start_review(in_review)
    pumps.judge(in_review, "Grid losses (TDL)", "commented", "Where is this from?")

    finding = pumps.raise_finding(in_review, "CL", "Whose motors?", "Say whose they are.")
    pumps.reply(finding, "Ours.", ContentFile(b"Ours", "asset-register.txt"))
    pumps.plan_work(in_review)
    notes.add_note(pumps.acva["verifier"], in_review.id, text=INTERNAL_NOTE)
    standing = pumps.review(in_review).questioned[0]
    notes.add_note(pumps.acva["verifier"], in_review.id, text=INTERNAL_NOTE, key=standing.row["key"])

    draft = projects.pumps_period(pumps, date(2025, 10, 1), date(2025, 12, 31))
    preview = runs.preview(pumps.preparer, draft.id)
    for period in (draft, in_review):
        writing.request_pdf(pumps.preparer, period.id)
    perform_queued()
    meter_file = ContentFile(b"Date,kWh\n2025-10-01,5\n", f"{DRAFT_SECRET}.csv")
    draft_evidence, _ = pumps.cite(meter_file, Evidence.Kind.METER_FILE)

    pumps.add_bill(
        "New motors", date(2025, 10, 1), date(2025, 10, 31), number=DRAFT_SECRET, **{"import": "200"}
    )

    dropped = made_up_papers.drop_bills(
        pumps, draft, "New motors", made_up_papers.bill(11, name=f"{DRAFT_SECRET}.pdf")
    )

    mill = projects.factory(*parties)
    mill.register()
    burning = projects.factory_period(mill)

    table, _ = mill.cite(ContentFile(b"Date,Quantity (t)\n2025-09-01,5\n", "gas.csv"), Evidence.Kind.INVOICE)
    mill.add_delivery("Natural gas", date(2025, 9, 1), "5", "t", file_id=table, row=2)

    fans = registered()
    reviewed = projects.pumps_period(fans)
    fans.submit(reviewed)
    fans.start_review(reviewed)
    fans.approve_rest(reviewed)

    awaiting = projects.pumps(*parties)
    awaiting.send_for_registration()
    unsent = projects.pumps(*parties, DRAFT_SECRET)
    unsent.add("site", "Boiler house")
    unsent.add("generation", "Rooftop export")

    # An older edition, so that the latest stays the one that the periods use.
    registrar = tenants["registry"].members["admin"]
    older = made_up.title_cells("15.0") | made_up.block(10, 2, years=["2016-17", "2017-18", "2018-19"])
    cea_upload = publishing.upload_workbook(registrar, ContentFile(made_up.workbook(older), "cea.xlsx"))
    publication = publishing.publish_edition(registrar, cea_upload.id, publishing.read_workbook(cea_upload))

    members = {
        (name, role): member for name, staff in tenants.items() for role, member in staff.members.items()
    }
    tokens = {account["email"]: account["token"] for account in accounts}
    world = SimpleNamespace(
        tenants=tenants,
        members=members,
        tokens={who: tokens[member.user.email] for who, member in members.items()},
        cea_upload=cea_upload,
        cea_edition=publication.edition,
        project=pumps.project,
        awaiting_project=awaiting.project,
        draft_project=unsent.project,
        draft_site=unsent.item_id("Dye house"),
        second_site=unsent.item_id("Boiler house"),
        draft_source=unsent.item_id("New motors"),
        draft_supply=unsent.item_id("Rooftop export"),
        signed=signed,
        in_review=in_review,
        draft=draft,
        technical_review=reviewed,
        standing=standing,
        finding=finding,
        invoice=in_review.latest_submission.snapshot["invoices"][0]["id"],
        finding_evidence=pumps.project.documents.get(name="asset-register.txt").id,
        risk=working_file.casework_of(in_review.latest_submission).risks[0]["id"],
        run=in_review.latest_submission.current_run,
        preview=preview,
        source=pumps.item_id("New motors"),
        batch=pumps.item("New motors").batches.filter(series="main").latest("created_at"),
        evidence=pumps.project.documents.get(name="tariff.txt").id,
        draft_evidence=draft_evidence,
        bill=pumps.item("New motors").readings.get(series="invoice", first_day=draft.start),
        paper=dropped[0],
        burning=burning,
        table=table,
        delivery=mill.item("Natural gas").deliveries.first(),
        signed_report=signed_report,
        unsigned_report=fans.prepare_report(reviewed),
    )
    for area in AREAS:
        if hasattr(area, "extend"):
            area.extend(world)
    return world
