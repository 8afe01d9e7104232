"""The pages. Each module here has a `router`; routes are thin and leave the rules to the store."""

from fastapi import FastAPI

from app.web.routing import routers_in


def install(app: FastAPI) -> None:
    for router in routers_in(__name__):
        app.include_router(router, include_in_schema=False)
