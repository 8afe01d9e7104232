"""Finding routes: every module of a package that has a `router`."""

import pkgutil
from collections.abc import Iterator
from importlib import import_module

from fastapi import APIRouter


def routers_in(package: str) -> Iterator[APIRouter]:
    for found in pkgutil.iter_modules(import_module(package).__path__):
        if router := getattr(import_module(f"{package}.{found.name}"), "router", None):
            yield router
