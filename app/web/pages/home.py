"""The home page."""

from fastapi import APIRouter, Response

from app.store import plans, vessels
from app.web.plan_rows import plan_rows
from app.web.visit import Page

router = APIRouter()


@router.get("/")
def home(visit: Page) -> Response:
    recent = plan_rows(visit, plans.listing(visit.db, visit.actor, limit=20))
    return visit.page("home.html", recent=recent, has_vessels=bool(vessels.listing(visit.db, visit.actor)))
