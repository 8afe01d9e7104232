"""The loading section of a voyage plan."""

from app.engineering.inputs import Input, field


class Loading(Input):
    draught_m: float = field("Mean draught", "m", gt=0, le=30)
    gm_m: float = field("GM", "m", ge=-5, le=50)
