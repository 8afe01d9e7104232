"""Stows."""

from typing import ClassVar, Literal

from app.plans.stow import Stow


class BulkHeap(Stow):
    title: ClassVar[str] = "Bulk cargo"
    type: Literal["bulk"] = "bulk"
