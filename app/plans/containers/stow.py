"""Stows."""

from typing import ClassVar, Literal

from app.plans.stow import Stow


class ContainerStow(Stow):
    title: ClassVar[str] = "Containers"
    type: Literal["containers"] = "containers"
