"""A docking plan."""

from typing import ClassVar, Literal

from app.plans.base import Plan


class DockingPlan(Plan):
    title: ClassVar[str] = "Docking plan"
    type: Literal["docking"] = "docking"

    @classmethod
    def rules(cls) -> dict[str, int]:
        return {"docking-plan": 1}
