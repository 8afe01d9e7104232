"""A vessel: her particulars and her optional tables."""

from app.engineering.inputs import field
from app.plans.bulk.vessel_data import HoldData
from app.plans.containers.vessel_data import ContainerData
from app.plans.docking.vessel_data import HullData
from app.plans.particulars import Particulars
from app.plans.stability.vessel_data import StabilityData


class Vessel(Particulars):
    stability: StabilityData = field("Stability booklet", default_factory=StabilityData)
    containers: ContainerData = field("Container slots", default_factory=ContainerData)
    bulk: HoldData = field("Holds", default_factory=HoldData)
    hull: HullData = field("Weights and hull", default_factory=HullData)


VESSEL_PARTS = ("stability", "containers", "bulk", "hull")
