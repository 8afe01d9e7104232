"""Weight curve and hull sections."""

from app.plans.particulars import VesselPart


class HullData(VesselPart):
    pass
