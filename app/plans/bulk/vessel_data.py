"""Holds."""

from app.plans.particulars import VesselPart


class HoldData(VesselPart):
    pass
