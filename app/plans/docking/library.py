"""Library entries."""

from typing import ClassVar, Literal

from app.plans.entry import Entry


class DockTimber(Entry):
    title: ClassVar[str] = "Dock timber"
    kind: Literal["dock-timber"] = "dock-timber"


class BlockType(Entry):
    title: ClassVar[str] = "Block type"
    kind: Literal["block-type"] = "block-type"


def built_in() -> dict[str, Entry]:
    return {}
