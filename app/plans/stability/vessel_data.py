"""The stability booklet."""

from app.plans.particulars import VesselPart


class StabilityData(VesselPart):
    pass
