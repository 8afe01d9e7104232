"""Library entries."""

from typing import ClassVar, Literal

from app.plans.entry import Entry


class LashingGear(Entry):
    title: ClassVar[str] = "Lashing gear"
    kind: Literal["lashing-gear"] = "lashing-gear"


def built_in() -> dict[str, Entry]:
    return {}
