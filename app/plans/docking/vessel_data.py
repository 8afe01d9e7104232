"""Weight curve and hull sections."""

from app.engineering.docking.hull import MAX_SECTIONS, MAX_WEIGHTS, Section, Weight
from app.engineering.inputs import field
from app.plans.particulars import VesselPart


class HullData(VesselPart):
    weights: list[Weight] = field("Weight curve", default_factory=list, max_length=MAX_WEIGHTS)
    sections: list[Section] = field("Hull sections", default_factory=list, max_length=MAX_SECTIONS)
