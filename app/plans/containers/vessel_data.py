"""Container slots."""

from app.plans.particulars import VesselPart


class ContainerData(VesselPart):
    pass
