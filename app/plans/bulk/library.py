"""Library entries."""

from typing import ClassVar, Literal

from app.plans.entry import Entry


class BulkMaterial(Entry):
    title: ClassVar[str] = "Bulk material"
    kind: Literal["bulk-material"] = "bulk-material"


def built_in() -> dict[str, Entry]:
    return {}
