"""Library entries."""

from typing import ClassVar, Literal

from app.plans.entry import Entry


class UprightSection(Entry):
    title: ClassVar[str] = "Upright section"
    kind: Literal["upright-section"] = "upright-section"


def built_in() -> dict[str, Entry]:
    return {}
