"""Where a voyage's roll amplitude and period come from. Containers and bulk cargo share it."""

from dataclasses import dataclass

from app.engineering.inputs import Input


class RollSource(Input):
    pass


@dataclass(frozen=True)
class Roll:
    amplitude_deg: float
    period_s: float
    origin: str  # in words, for the working
    what_if: bool = False  # smaller than the rule's or the manual's roll, so never a Pass
