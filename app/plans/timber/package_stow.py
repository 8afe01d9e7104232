"""Stows."""

from typing import ClassVar, Literal

from app.plans.stow import Stow


class PackageStow(Stow):
    title: ClassVar[str] = "Package stow"
    type: Literal["packages"] = "packages"
