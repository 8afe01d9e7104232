"""Library entries."""

from typing import ClassVar, Literal

from app.plans.entry import Entry


class LashingPattern(Entry):
    title: ClassVar[str] = "Container lashing pattern"
    kind: Literal["lashing-pattern"] = "lashing-pattern"


def built_in() -> dict[str, Entry]:
    return {}
