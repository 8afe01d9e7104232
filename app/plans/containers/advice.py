"""What would make a deck stack pass. Every change is solved again, with the stacks that it shelters."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from app.engineering.calculation import Effort
from app.engineering.containers.stack_advice import ROD_REACH_TIERS
from app.engineering.digits import shown
from app.engineering.inputs import InputError
from app.engineering.result import Advice
from app.engineering.search import last_passing
from app.plans.containers.boxes import TWENTY_FOOT_M, Cell
from app.plans.containers.layout import Layout
from app.plans.containers.motion import Motion
from app.plans.containers.rolling import design_roll
from app.plans.containers.stacks import Stack, Unit, restack
from app.plans.situation import Situation

LEAST_GM_M = 0.15  # of the Intact Stability Code
MOST_ROLL_DEG = 45.0
_SHORT_TARE_T, _LONG_TARE_T = 2.3, 4.0  # an empty box can be made no lighter


class Remedies:
    """The changes to one stack that make it pass and leave no neighbour failing for it."""

    def __init__(self, layout: Layout, stack: Stack, motion: Motion) -> None:
        self.layout, self.stack, self.motion = layout, stack, motion
        self.units = stack.units()
        before = layout.instead(stack, [stack]).solve(motion).utilisations[1:]
        self._neighbours_may_reach = np.maximum(1.0, before)

    def all(self) -> list[str]:
        """Each as a clause, the least trouble first."""
        if self.stack.unsupported():
            return []
        found = (self.order(), self.extra_rod(), self.take_off(), self.lighten())
        return [text for text in found if text]

    def _passes(self, units: dict[Cell, Unit], extra_rod_tier: int | None = None) -> bool:
        new = restack(units, self.layout.ship)
        if any(stack.unsupported() for stack in new):
            return False
        after = self.layout.instead(self.stack, new, extra_rod_tier).solve(self.motion).utilisations
        return bool(
            (after[: len(new)] <= 1).all() and (after[len(new) :] <= self._neighbours_may_reach).all()
        )

    def order(self) -> str | None:
        """Heaviest lowest; failing that, with the high cubes moved up, which lowers the heavy boxes."""
        rankings: list[Callable[[Unit], tuple[float, float]]] = [
            lambda unit: (-unit.mass_t, unit.height_m),
            lambda unit: (-unit.mass_t / unit.height_m, 0.0),
        ]
        for rank in rankings:
            units: dict[Cell, Unit] = {}
            moves = []
            for pile in self.stack.piles:
                ordered = sorted(pile.units, key=rank)
                units.update(zip((cell for cell, _, _ in pile.levels()), ordered, strict=True))
                if tuple(ordered) != pile.units:
                    where = f" in bay {pile.slot.bay:02}" if self.stack.under else ""
                    moves.append(f"{', '.join(shown(unit.mass_t) for unit in ordered)} t{where}")
            if moves and self._passes(units):
                return f"restow from the bottom up as {' and '.join(moves)}"
        return None

    def extra_rod(self) -> str | None:
        had = self.layout.lashing_of(self.stack).extra_rod_tier
        for tier in range(1, ROD_REACH_TIERS + 1):
            if self._passes(self.units, tier):
                verb = "add extra rods" if had is None else "move the extra rods"
                bridged = any(p.slot.bridge_aft_m or p.slot.bridge_forward_m for p in self.stack.piles)
                return f"{verb} to the top of tier {tier} above the {'lashing bridge' if bridged else 'deck'}"
        return None

    def take_off(self) -> str | None:
        for lowest_off in sorted({cell.tier for cell in self.units}, reverse=True)[:-1]:
            if self._passes({cell: unit for cell, unit in self.units.items() if cell.tier < lowest_off}):
                off = [unit.mass_t for cell, unit in self.units.items() if cell.tier >= lowest_off]
                which = "box" if len(off) == 1 else f"{len(off)} boxes"
                return f"take off the top {which} ({shown(sum(off))} t)"
        return None

    def lighten(self) -> str | None:
        def lightened(by_t: float) -> dict[Cell, Unit]:
            units = dict(self.units)
            for cell in sorted(units, key=lambda cell: (-cell.tier, -units[cell].mass_t)):
                less_t = min(by_t, _cargo_t(units[cell]))
                units[cell] = units[cell]._replace(mass_t=units[cell].mass_t - less_t)
                by_t -= less_t
            return units

        cargo_t = sum(map(_cargo_t, self.units.values()))
        least_t = last_passing(lambda by_t: self._passes(lightened(by_t)), cargo_t, 0.0, 0.1)
        if not least_t:
            return None
        after = lightened(least_t).items()
        changed = [(cell, unit) for cell, unit in after if self.units[cell].mass_t - unit.mass_t > 1e-6]
        masses = ", ".join(f"{shown(unit.mass_t, 5)} t in {cell}" for cell, unit in changed)
        return f"make it {shown(least_t)} t lighter, with {masses}"


def _cargo_t(unit: Unit) -> float:
    return max(0.0, unit.mass_t - (_SHORT_TARE_T if unit.length_m == TWENTY_FOOT_M else _LONG_TARE_T))


def roll_advice(passes: Callable[[Motion], bool], motion: Motion, subject: str) -> list[Advice]:
    """The highest roll angle, at the same period. `subject` is "every stack" or "this stack"."""

    def holds(amplitude_deg: float) -> bool:
        return passes(replace(motion, amplitude_deg=amplitude_deg))

    design = f"the design roll is {shown(motion.amplitude_deg)}°"
    if passes(motion):
        most = last_passing(holds, motion.amplitude_deg, max(MOST_ROLL_DEG, motion.amplitude_deg), 0.1)
        text = f"{subject.capitalize()} passes up to a roll of {shown(most)}°; {design}."
        return [] if most is None else [Advice(text=text, kind="margin")]
    most = last_passing(holds, 1.0, motion.amplitude_deg, 0.1)
    text = f"As stowed, {subject} passes only up to a roll of {shown(most)}°; {design}."
    return [] if most is None else [Advice(text=text)]


def gm_advice(
    passes: Callable[[Motion], bool], motion: Motion, situation: Situation, subject: str, effort: Effort
) -> list[Advice]:
    """The highest GM. A securing manual's roll does not follow GM, so it gives no such advice."""
    method, gm_m = situation.voyage.roll.method, situation.condition.solid_gm_m

    def holds(trial_m: float) -> bool:
        effort.progress(0.5)
        try:
            trial = Situation(situation.voyage, situation.condition.with_solid_gm(trial_m))
            roll = design_roll(trial, effort.part(0.5, 0.5).briefly())
        except InputError:
            return False
        trusted = not (roll.what_if or roll.missing or roll.criteria)
        return trusted and passes(replace(motion, amplitude_deg=roll.amplitude_deg, period_s=roll.period_s))

    now = f"{shown(gm_m)} m before the free-surface correction"
    if method == "rule" and passes(motion):
        most = last_passing(holds, gm_m, max(gm_m, situation.voyage.vessel.breadth_m / 3), 0.01)
        text = f"{subject.capitalize()} passes up to a GM of {shown(most)} m; hers is {now}."
        return [] if most is None else [Advice(text=text, kind="margin")]
    least_m = LEAST_GM_M + gm_m - situation.condition.gm_m
    if method == "manual" or passes(motion) or gm_m <= least_m:
        return []
    most = last_passing(holds, least_m, gm_m, 0.01)
    text = f"Lower GM to {shown(most)} m, if her stability allows, and {subject} passes; it is now {now}."
    return [] if most is None else [Advice(text=text)]
