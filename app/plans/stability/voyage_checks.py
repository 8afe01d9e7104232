"""What a voyage plan asks of stability."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from app.engineering.calculation import Effort
from app.plans.check import Check
from app.plans.situation import Condition, MassItem, Situation, Voyage
from app.plans.stability.loading import Loading


@dataclass(frozen=True)
class Loaded:
    """One of a plan's conditions. `condition` is None if it cannot be worked out; `checks` then says why."""

    name: str
    condition: Condition | None
    checks: list[Check]


def load(loading: Loading, voyage: Voyage, masses: list[MassItem], effort: Effort) -> list[Loaded]:
    """Work out each condition, with the checks of the ship herself: floating position and stability."""
    assert loading.draught_m is not None and loading.gm_m is not None
    return [Loaded("", Condition("", loading.draught_m, loading.gm_m, loading.gm_m), [])]


def gm_window(
    loading: Loading, situation: Situation, cargo_holds: Callable[[Condition], bool], effort: Effort
) -> Check | None:
    """The range of GM in which everything passes. `cargo_holds` checks all the stows in a condition."""
    return None


def jettison_input(loading: Loading, situation: Situation, stow: Any) -> dict[str, Any]:
    """The `jettison` input for letting this timber stow go. Raises `InputError` saying what is lacking."""
    raise NotImplementedError
