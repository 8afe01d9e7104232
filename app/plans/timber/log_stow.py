"""Stows."""

from typing import ClassVar, Literal

from app.plans.stow import Stow


class LogStow(Stow):
    title: ClassVar[str] = "Log stow"
    type: Literal["logs"] = "logs"
