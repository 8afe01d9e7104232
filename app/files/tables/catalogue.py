"""Every kind of table, found by walking the documents and the calculations' inputs."""

from collections.abc import Iterator
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel

from app.engineering import registry
from app.engineering.inputs import Row
from app.plans.snapshot import Snapshot


@cache
def table_types() -> dict[str, type[Row]]:
    """By the name in their `TableInfo`."""
    found: dict[str, type[Row]] = {}
    for row_type in _capacities():
        if found.setdefault(row_type.table.name, row_type) is not row_type:
            raise TypeError(f"Two kinds of row are both named {row_type.table.name}")
    return dict(sorted(found.items()))


def most_rows(row_type: type[Row]) -> int | None:
    """The longest list of these rows that any document holds."""
    return _capacities().get(row_type) or None


@cache
def _capacities() -> dict[type[Row], int]:
    capacities: dict[type[Row], int] = {}
    waiting: list[type[BaseModel]] = [Snapshot, *(each.model for each in registry.calculations())]
    seen = set(waiting)
    while waiting:
        for info in waiting.pop().model_fields.values():
            most = max((getattr(item, "max_length", None) or 0 for item in info.metadata), default=0)
            for model in _models_in(info.annotation):
                if issubclass(model, Row) and hasattr(model, "table"):
                    capacities[model] = max(most, capacities.get(model, 0))
                elif model not in seen:
                    seen.add(model)
                    waiting.append(model)
    return capacities


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from _models_in(inner)
