"""Words that pages and printed reports share."""

import re

from app.engineering.digits import shown
from app.engineering.figures import Table
from app.engineering.result import Criterion

DISCLAIMER = "Plimsoll is a planning and audit aid. It is not a class-approved loading instrument."

STATUS = {
    "pass": "Pass",
    "fail": "Fail",
    "incomplete": "Incomplete",
    "invalid": "Incomplete",
    "info": "For information",
    "queued": "Queued",
    "running": "Running",
    "failed": "Could not finish",
    "cancelled": "Cancelled",
}
RUN_TYPES = {"voyage": "Voyage plan", "docking": "Docking plan", "calculation": "Calculation"}
_SENSES = {"at most": "≤", "at least": "≥", "below": "<"}
_FIGURE = re.compile(r"[-−–\d.,% ]*")


def cell_text(value: str | float | None) -> str:
    if isinstance(value, str):
        return value
    return f"{value:,}" if isinstance(value, int) else shown(value, 4)


def _digits(criterion: Criterion) -> int:
    """Enough to tell the demand from the limit."""
    differ = (d for d in range(3, 8) if shown(criterion.demand, d) != shown(criterion.limit, d))
    return next(differ, 3)


def demand_text(criterion: Criterion) -> str:
    if criterion.sense == "holds":
        return "Met" if criterion.status == "pass" else "Not met"
    return (
        "–"
        if criterion.demand is None
        else with_unit(shown(criterion.demand, _digits(criterion)), criterion.unit)
    )


def limit_text(criterion: Criterion) -> str:
    if criterion.sense == "holds":
        return ""
    if criterion.limit is None:
        return "No limit given"
    return (
        f"{_SENSES[criterion.sense]} {with_unit(shown(criterion.limit, _digits(criterion)), criterion.unit)}"
    )


def with_unit(number: str, unit: str) -> str:
    return number + unit if unit in ("", "°") else f"{number}\u00a0{unit}"


def numeric_columns(table: Table) -> list[bool]:
    """Which columns hold figures, and so are set flush right."""
    columns = zip(*table.rows[:50], strict=False) if table.rows else ([] for _ in table.columns)
    return [
        all(not isinstance(cell, str) or _FIGURE.fullmatch(cell) for cell in column) for column in columns
    ]
