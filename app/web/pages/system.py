"""Health: for a load balancer, and for the administrator."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from sqlalchemy.exc import SQLAlchemyError

from app import __version__
from app.jobs import health
from app.web.visit import AdminPage

router = APIRouter()


@router.get("/healthz")
def healthz(request: Request) -> Response:
    """200 while the database answers. Workers are reported but do not decide: pages work without them."""
    try:
        with request.app.state.sessions() as db:
            workers = len(health.live_workers(db))
    except SQLAlchemyError:
        return JSONResponse({"status": "database away", "version": __version__}, 503)
    return JSONResponse({"status": "ok", "version": __version__, "workers": workers})


@router.get("/system")
def system_page(visit: AdminPage) -> Response:
    return visit.page(
        "system.html", workers=health.live_workers(visit.db), queue=health.queue_depth(visit.db)
    )
