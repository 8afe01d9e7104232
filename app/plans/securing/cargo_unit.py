"""Stows."""

from typing import ClassVar, Literal

from app.plans.stow import Stow


class CargoUnit(Stow):
    title: ClassVar[str] = "Lashed unit"
    type: Literal["cargo-unit"] = "cargo-unit"
