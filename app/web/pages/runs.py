"""A run: its progress, then its result, with the details and inputs behind it."""

from fastapi import APIRouter, Response

from app.jobs import health, starting
from app.reports.inputs import input_sections
from app.store import runs
from app.store.tables import Run
from app.web.results import detail_of, waiting_ahead
from app.web.visit import Id, Page, Position, Visit

router = APIRouter(prefix="/runs")


@router.get("/{run_id}")
def run_page(visit: Page, run_id: Id) -> Response:
    run = runs.get(visit.db, visit.actor, run_id)
    if run.state == "done":
        return visit.page("runs/result.html", run=run, outcome=runs.outcome(run))
    return visit.page("runs/waiting.html", **_progress(visit, run))


@router.get("/{run_id}/progress")
def progress(visit: Page, run_id: Id) -> Response:
    run = runs.get(visit.db, visit.actor, run_id)
    if run.finished:
        return Response(headers={"HX-Refresh": "true"})
    return visit.page("runs/progress.html", **_progress(visit, run))


@router.post("/{run_id}/cancel")
def cancel(visit: Page, run_id: Id) -> Response:
    if not runs.get(visit.db, visit.actor, run_id).finished:
        starting.cancel(visit.db, visit.actor, run_id)
    return visit.redirect(f"/runs/{run_id}")


@router.get("/{run_id}/inputs")
def inputs(visit: Page, run_id: Id) -> Response:
    run = runs.get(visit.db, visit.actor, run_id)
    return visit.page("runs/inputs.html", run=run, sections=input_sections(runs.inputs(run)))


@router.get("/{run_id}/checks/{position}/details/{key:path}")
def detail(visit: Page, run_id: Id, position: Position, key: str) -> Response:
    run = runs.get(visit.db, visit.actor, run_id)
    template = "runs/detail.html" if "hx-request" in visit.request.headers else "runs/detail_page.html"
    return visit.page(
        template, run=run, detail=detail_of(run, position, key), base=f"/runs/{run.id}/checks/{position}"
    )


def _progress(visit: Visit, run: Run) -> dict[str, object]:
    return {"run": run, "workers": len(health.live_workers(visit.db)), "ahead": waiting_ahead(visit.db, run)}
