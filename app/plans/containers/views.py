"""The deck from above and each bay in section, coloured by utilisation."""

from collections.abc import Mapping
from typing import NamedTuple

from app.engineering.containers.stack_figures import UTILISATION_LEGEND
from app.engineering.digits import percent, shown
from app.engineering.figures import Drawing, Point, Shape, Table, Tone, box, utilisation_tone
from app.plans.containers.boxes import Cell
from app.plans.containers.deck import KINDS, Solved, weights_t, worst_demand
from app.plans.containers.layout import Layout
from app.plans.containers.outline import footprint, plan_outline
from app.plans.containers.slots import Slot
from app.plans.containers.stacks import Stack, Unit

LEGEND: list[tuple[Tone, str]] = [*UTILISATION_LEGEND, ("unknown", "Data missing")]


class Standing(NamedTuple):
    """How one deck stack came out."""

    stack: Stack
    utilisation: float | None
    governs: str
    tone: Tone

    def words(self) -> str:
        verdict = (
            "not checked"
            if self.utilisation is None
            else f"{self.governs.lower()} {percent(self.utilisation)}"
        )
        return f"{self.stack.name.capitalize()}: {verdict}"


def standings(layout: Layout, solved: Solved | None) -> list[Standing]:
    """Worst first. A stack with anything missing is never shown as passing."""
    found = []
    for stack in layout.stowage.deck:
        if solved is None or (index := layout.positions.get(stack.key)) is None:
            found.append(Standing(stack, None, "Data missing", "unknown"))
            continue
        used = float(solved.utilisations[index])
        doubtful = used <= 1 and (
            stack.unsupported() or any(pile.slot.max_mass_t is None for pile in stack.piles)
        )
        tone: Tone = "unknown" if doubtful else utilisation_tone(used)
        found.append(Standing(stack, used, KINDS[solved.governing(index)], tone))
    return sorted(
        found, key=lambda s: (s.tone == "fail", s.tone == "unknown", s.utilisation or 0), reverse=True
    )


def stack_table(title: str, found: list[Standing], layout: Layout) -> Table:
    return Table(
        title=title,
        columns=["Stack", "Tiers", "Mass (t)", "Lashing", "Governed by", "Utilisation"],
        rows=[
            [
                stack.name.capitalize(),
                stack.tiers,
                round(stack.mass_t, 1),
                layout.lashing_of(stack).words(),
                governs,
                percent(utilisation),
            ]
            for stack, utilisation, governs, _ in found
        ],
        tones=[item.tone for item in found],
        opens=[item.stack.key for item in found],
    )


def deck_view(layout: Layout, found: list[Standing]) -> Drawing:
    slots = [slot for slot in layout.data.slots if slot.level == "deck"]
    shapes = plan_outline(layout.vessel, slots, opens=(layout.bay_of(item.stack) for item in found))
    shapes += [
        Shape(
            kind="polygon",
            points=footprint(item.stack.slot),
            tone=item.tone,
            text={"fail": "×", "unknown": "?"}.get(item.tone, ""),
            hint=item.words(),
            opens=f"bay-{layout.bay_of(item.stack)}",
        )
        for item in reversed(found)
    ]
    note = (
        "From above, bow to the right. Each stack shows its highest utilisation; choose one to open its bay."
    )
    return Drawing(title="Deck", shapes=shapes, legend=LEGEND, note=note, wide=True)


def stowage_view(layout: Layout) -> Drawing:
    """Before any check: where the stacks stand."""
    shapes = plan_outline(layout.vessel, [slot for slot in layout.data.slots if slot.level == "deck"])
    shapes += [
        Shape(
            kind="polygon",
            points=footprint(stack.slot),
            tone="cargo" if stack.is_known else "unknown",
            hint=f"{stack.name.capitalize()}: {stack.tiers} high, {shown(stack.mass_t)} t",
        )
        for stack in layout.stowage.deck
    ]
    return Drawing(title="Deck stacks from above", shapes=shapes, legend=[("cargo", "Stack"), LEGEND[-1]])


def bay_views(layout: Layout, bay: int, found: Mapping[str, Standing]) -> list[Drawing]:
    """One view of a bay that has only 40 ft boxes; otherwise one of each half, as on a bay plan."""
    stacks = [s for s in (*layout.stowage.deck, *layout.stowage.holds) if layout.bay_of(s) == bay]
    if bay % 2 or not any(stack.under or stack.slot.bay % 2 for stack in stacks):
        return [_section(layout, f"Bay {bay:02}", {bay}, stacks, found)]
    return [
        _section(layout, f"Bay {half:02} ({bay:02})", {half, bay}, stacks, found)
        for half in (bay - 1, bay + 1)
    ]


def _section(
    layout: Layout, title: str, bays: set[int], stacks: list[Stack], found: Mapping[str, Standing]
) -> Drawing:
    slots = [slot for slot in layout.data.slots if slot.bay in bays]
    grid = _Grid(slots)
    shapes = grid.labels()
    filled = set()
    for stack in stacks:
        for cell, unit in stack.units().items():
            if cell.bay in bays and unit.state != "gap":
                filled.add((cell.row, cell.tier))
                corners = grid.corners(stack.slot.level, cell.row, cell.tier)
                shapes.append(_box_shape(corners, cell, unit, stack, found))
    for level, row, tier in sorted({(slot.level, slot.row, tier) for slot in slots for tier in slot.tiers}):
        if (row, tier) not in filled:
            corners = grid.corners(level, row, tier)
            shapes.append(Shape(kind="line", points=[*corners, corners[0]], tone="muted", weight=0.4))
    return Drawing(
        title=title,
        shapes=shapes,
        legend=[*LEGEND, ("cargo", "In the hold")],
        note="Looking forward, port to the left. Masses are in tonnes; choose a deck box to open its stack.",
        wide=len(grid.columns) > 12,
    )


def _box_shape(
    corners: list[Point], cell: Cell, unit: Unit, stack: Stack, found: Mapping[str, Standing]
) -> Shape:
    mass = shown(unit.mass_t) if unit.state == "box" else "?"
    hint = f"{cell} {unit.number} {unit.size}, {mass} t"
    if stack.slot.level == "deck":
        item = found[stack.key]
        hint = f"{hint}. {item.words()}"
        return Shape(kind="polygon", points=corners, tone=item.tone, text=mass, hint=hint, opens=stack.key)
    tone: Tone = "fail" if worst_demand(weights_t(stack)).utilisation > 1 else "cargo"
    return Shape(
        kind="polygon", points=corners, tone=tone if unit.state == "box" else "unknown", text=mass, hint=hint
    )


class _Grid:
    """A bay plan's squares: rows from port to starboard, hold tiers below the hatch and deck tiers above."""

    def __init__(self, slots: list[Slot]) -> None:
        rows = dict.fromkeys(slot.row for slot in sorted(slots, key=lambda slot: slot.y_m))
        self.columns = {row: column for column, row in enumerate(rows)}
        tiers = sorted({(slot.level == "deck", tier) for slot in slots for tier in slot.tiers})
        self.heights = {place: index + (0.4 if place[0] else 0.0) for index, place in enumerate(tiers)}

    def corners(self, level: str, row: int, tier: int) -> list[Point]:
        left, bottom = self.columns[row], self.heights[level == "deck", tier]
        return box(left + 0.04, bottom + 0.04, left + 0.96, bottom + 0.96)

    def labels(self) -> list[Shape]:
        top = max(self.heights.values()) + 1.4
        shapes = [
            Shape(kind="text", points=[(x + 0.5, top)], text=f"{row:02}") for row, x in self.columns.items()
        ]
        shapes += [
            Shape(kind="text", points=[(-0.5, y + 0.5)], text=f"{tier:02}")
            for (_, tier), y in self.heights.items()
        ]
        hatch = sum(not on_deck for on_deck, _ in self.heights) + 0.2
        return [*shapes, Shape(kind="line", points=[(0, hatch), (len(self.columns), hatch)], weight=3)]
