"""The places where a ship can carry a stack of containers."""

from typing import ClassVar, Literal, Self

from pydantic import model_validator

from app.engineering.inputs import InputError, Row, TableInfo, field

MAX_SLOTS = 8000
MAX_TIERS = 16  # in one stack

Doors = Literal["aft", "forward", "either"]
DOORS = {"aft": "Aft", "forward": "Forward", "either": "Either way"}

_EXAMPLE = {"row": 1, "level": "deck", "first_tier": 82, "last_tier": 90, "y_m": 1.26, "z_m": 13.5}


class Slot(Row):
    """One row of one bay, on deck or in the hold. A 40 ft bay and its two 20 ft bays each have their own."""

    table: ClassVar[TableInfo] = TableInfo(
        "slots",
        "Container slots",
        example=(
            {"bay": 1, **_EXAMPLE, "x_m": 123.07, "max_mass_t": 80, "max_height_m": 14.5, "doors": "aft"},
            {"bay": 2, **_EXAMPLE, "x_m": 120.0, "max_mass_t": 100, "max_height_m": 14.5, "doors": "aft"},
            {"bay": 3, **_EXAMPLE, "x_m": 116.93, "max_mass_t": 80, "max_height_m": 14.5, "doors": "aft"},
        ),
    )

    bay: int = field("Bay", ge=1, le=999, help="Odd bays take 20 ft boxes, even bays 40 and 45 ft.")
    row: int = field("Row", ge=0, le=99, help="Odd rows are to starboard.", synonyms=("stack",))
    level: Literal["deck", "hold"] = field("Level", options={"deck": "Deck", "hold": "Hold"})
    first_tier: int = field("Lowest tier", ge=0, le=198, synonyms=("bottom tier", "from tier"))
    last_tier: int = field("Highest tier", ge=0, le=198, synonyms=("top tier", "to tier"))
    x_m: float = field(
        "Centre from aft perpendicular", "m", ge=-50, le=550, position=True, synonyms=("lcg", "x")
    )
    y_m: float = field("Centre to starboard", "m", ge=-45, le=45, synonyms=("tcg", "y"))
    z_m: float = field(
        "Base above keel",
        "m",
        ge=0,
        le=80,
        help="The underside of the lowest box.",
        synonyms=("base", "base height", "z"),
    )
    max_mass_t: float | None = field(
        "Stack weight limit", "t", default=None, gt=0, le=2000, synonyms=("stack weight", "max weight")
    )
    max_height_m: float | None = field(
        "Stack height limit", "m", default=None, gt=0, le=60, synonyms=("stack height", "max height")
    )
    socket_kn: float | None = field(
        "Socket load limit", "kN", default=None, gt=0, le=20_000, help="Compression on one corner socket."
    )
    doors: Doors = field(
        "Doors face", default="either", options=DOORS, help="Either way checks both and takes the worse."
    )
    bridge_forward_m: float | None = field(
        "Forward lashing bridge", "m", default=None, gt=0, le=20, help="Its eyes above the stack's base."
    )
    bridge_aft_m: float | None = field(
        "Aft lashing bridge", "m", default=None, gt=0, le=20, help="Its eyes above the stack's base."
    )
    lashing_gap: bool = field(
        "Lashing gap",
        default=False,
        help="For a 20 ft slot inside a 40 ft bay: there is room to lash its inner end.",
    )

    @model_validator(mode="after")
    def _tiers_rise_in_twos(self) -> Self:
        if self.last_tier < self.first_tier:
            raise InputError("last_tier", "The highest tier cannot be below the lowest.")
        if (self.last_tier - self.first_tier) % 2:
            raise InputError("last_tier", "Tiers are numbered in steps of two from the lowest.")
        if len(self.tiers) > MAX_TIERS:
            raise InputError("last_tier", f"A stack can have at most {MAX_TIERS} tiers.")
        return self

    @property
    def tiers(self) -> range:
        return range(self.first_tier, self.last_tier + 1, 2)
