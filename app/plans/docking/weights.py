"""One line of a ship's weight curve."""

from typing import ClassVar, Self

from pydantic import model_validator

from app.engineering.inputs import MAX_NAME_LENGTH, InputError, Row, TableInfo, field


class WeightRow(Row):
    table: ClassVar[TableInfo] = TableInfo(
        name="weights",
        title="Weight curve",
        totals=("mass_t",),
        plot=("from_m", "mass_t"),
        example=(
            {"from_m": 0.0, "to_m": 20.0, "mass_t": 540.0, "label": "Aft body"},
            {"from_m": 20.0, "to_m": 70.0, "mass_t": 2310.5, "label": "Midbody"},
            {"from_m": 70.0, "to_m": 100.0, "mass_t": 620.0, "label": "Fore body"},
            {"from_m": 32.4, "to_m": 32.4, "mass_t": 48.0, "label": "Crane"},
        ),
    )
    from_m: float = field(
        "From", "m", ge=-100, le=600, position=True, help="Aft end, forward of the aft perpendicular."
    )
    to_m: float = field(
        "To", "m", ge=-100, le=600, position=True, help="Forward end; the same as From for a point load."
    )
    mass_t: float = field("Mass", "t", ge=0, le=700_000, help="Spread evenly between the two ends.")
    label: str = field("Item", default="", max_length=MAX_NAME_LENGTH)

    @model_validator(mode="after")
    def _aft_end_first(self) -> Self:
        if self.to_m < self.from_m:
            raise InputError("to_m", "The forward end cannot be aft of the aft end.")
        return self
