"""Steps a loose stack through time, in the rolling ship's frame. Compiled: only workers import this."""

import math

import numpy as np
from numba import njit

from app.engineering.containers.loose_model import (
    ABOVE,
    ANCHOR_Y,
    ANCHOR_Z,
    BELOW,
    BODY,
    CONTACT_DAMPING,
    COUNT,
    DAMPING,
    EYE_Y,
    EYE_Z,
    GRIP,
    INERTIA,
    LENGTH,
    MASS,
    SLIP,
    SPIN,
    STIFFNESS,
    TILT,
    TOPPLE,
    VY,
    VZ,
    WIND,
    WIND_MOMENT,
    Y,
    Z,
)
from app.engineering.containers.roll_equation import Floats

# Half the width, the contact stiffness, the friction coefficient and the slip at which a body is lost.
Contact = tuple[float, float, float, float]
# Columns of the scratch array, with a row for each body.
FY, FZ, MOMENT, SIN, COS, SLIDING = range(6)

# Reordering sums is harmless here; assuming that there is no NaN would not be.
_FAST = {"contract", "reassoc", "arcp", "nsz"}
_inlined = njit(cache=True, fastmath=_FAST, error_model="numpy", forceinline=True)


@_inlined
def _add_field(bodies: Floats, state: Floats, deck: tuple[float, ...], work: Floats) -> None:
    """Gravity, the roll's inertia forces and the wind. `deck` is a row of `DeckMotion.table`."""
    across, up, rate, acceleration, wind = deck
    for i in range(len(bodies)):
        y, z, mass, tilt = state[i, Y], state[i, Z], bodies[i, MASS], state[i, TILT]
        inertial_y = across - z * acceleration + rate * (y * rate - 2 * state[i, VZ])
        work[i, FY] = mass * inertial_y + wind * bodies[i, WIND]
        work[i, FZ] = mass * (up + y * acceleration + rate * (z * rate + 2 * state[i, VY]))
        work[i, MOMENT] = wind * bodies[i, WIND_MOMENT] - bodies[i, INERTIA] * acceleration
        if abs(tilt) < 0.05:  # the series is good to 1e-10 here, and much quicker
            square = tilt * tilt
            work[i, SIN] = tilt * (1 - square / 6 * (1 - square / 20))
            work[i, COS] = 1 - square / 2 * (1 - square / 12)
        else:
            work[i, SIN], work[i, COS] = math.sin(tilt), math.cos(tilt)


@_inlined
def _add_support(i: int, bodies: Floats, state: Floats, contact: Contact, dt: float, work: Floats) -> None:
    """Two corners that only push, and one friction element, since both corners slide along one line."""
    half, stiffness, friction, _ = contact
    damping, below = bodies[i, CONTACT_DAMPING], bodies[i, BELOW]
    y, z, vy, vz, spin = state[i, Y], state[i, Z], state[i, VY], state[i, VZ], state[i, SPIN]
    sin, cos, under_spin, top = 0.0, 1.0, 0.0, 0.0
    if i:
        sin, cos, under_spin, top = (
            work[i - 1, SIN],
            work[i - 1, COS],
            state[i - 1, SPIN],
            bodies[i - 1, ABOVE],
        )
        y, z, vy, vz = y - state[i - 1, Y], z - state[i - 1, Z], vy - state[i - 1, VY], vz - state[i - 1, VZ]
    # From here on, along and across the top of its support.
    y, z, vy, vz = y * cos - z * sin, y * sin + z * cos, vy * cos - vz * sin, vy * sin + vz * cos
    lean_sin, lean_cos = work[i, SIN] * cos - work[i, COS] * sin, work[i, COS] * cos + work[i, SIN] * sin
    pressed = turning = 0.0
    for corner in (-half, half):
        arm_y, arm_z = corner * lean_cos - below * lean_sin, -corner * lean_sin - below * lean_cos
        depth = top - z - arm_z
        if depth > 0:
            closing = spin * arm_y - vz - under_spin * (y + arm_y)
            push = max(stiffness * depth + damping * closing, 0.0)
            pressed += push
            turning -= push * arm_y
    arm_z = -half * abs(lean_sin) - below * lean_cos  # of the lower corner
    sliding = vy + spin * arm_z - under_spin * (z + arm_z)
    limit = friction * pressed
    # The grip is a stiff spring whose far end moves only at the friction limit, so nothing creeps.
    grip = min(max(state[i, GRIP] + 2 * stiffness * sliding * dt, -limit), limit)
    drag = -min(max(grip + 2 * damping * sliding, -limit), limit)
    state[i, GRIP], work[i, SLIDING] = grip, sliding
    state[i, SLIP] += sliding * dt
    turning += drag * arm_z
    force_y, force_z = drag * cos + pressed * sin, pressed * cos - drag * sin
    work[i, FY] += force_y
    work[i, FZ] += force_z
    work[i, MOMENT] += turning
    if i:
        work[i - 1, FY] -= force_y
        work[i - 1, FZ] -= force_z
        work[i - 1, MOMENT] -= turning + drag * z - pressed * y


@_inlined
def _add_rod(r: int, rods: Floats, state: Floats, work: Floats) -> float:
    """Returns the load in one rod, which only pulls."""
    i = np.uintp(rods[r, BODY])
    arm_y = rods[r, EYE_Y] * work[i, COS] + rods[r, EYE_Z] * work[i, SIN]
    arm_z = rods[r, EYE_Z] * work[i, COS] - rods[r, EYE_Y] * work[i, SIN]
    span_y, span_z = state[i, Y] + arm_y - rods[r, ANCHOR_Y], state[i, Z] + arm_z - rods[r, ANCHOR_Z]
    square = span_y * span_y + span_z * span_z
    if square <= rods[r, LENGTH] * abs(rods[r, LENGTH]):
        return 0.0
    length = math.sqrt(square)
    along_y, along_z = span_y / length, span_z / length
    lever = along_y * arm_z - along_z * arm_y
    stretching = along_y * state[i, VY] + along_z * state[i, VZ] + lever * state[i, SPIN]
    load: float = max(rods[r, STIFFNESS] * (length - rods[r, LENGTH]) + rods[r, DAMPING] * stretching, 0.0)
    work[i, FY] -= rods[r, COUNT] * load * along_y
    work[i, FZ] -= rods[r, COUNT] * load * along_z
    work[i, MOMENT] -= rods[r, COUNT] * load * lever
    return load


@_inlined
def add_forces(
    bodies: Floats,
    rods: Floats,
    contact: Contact,
    deck: tuple[float, ...],
    dt: float,
    state: Floats,
    work: Floats,
    peaks: Floats,
) -> None:
    """Fill `work` with the forces on every body, and raise `peaks` to the rods' loads."""
    _add_field(bodies, state, deck, work)
    for i in range(len(bodies)):
        _add_support(i, bodies, state, contact, dt, work)
    for r in range(len(rods)):
        peaks[r] = max(peaks[r], _add_rod(r, rods, state, work))


@_inlined
def _move(bodies: Floats, state: Floats, work: Floats, dt: float) -> None:
    """Semi-implicit Euler: velocities first, and positions from the new velocities."""
    for i in range(len(bodies)):
        state[i, VY] += work[i, FY] * (dt / bodies[i, MASS])
        state[i, VZ] += work[i, FZ] * (dt / bodies[i, MASS])
        state[i, SPIN] += work[i, MOMENT] * (dt / bodies[i, INERTIA])
        state[i, Y] += state[i, VY] * dt
        state[i, Z] += state[i, VZ] * dt
        state[i, TILT] += state[i, SPIN] * dt


@njit(cache=True, fastmath=_FAST, error_model="numpy")
def advance(
    bodies: Floats,
    rods: Floats,
    contact: Contact,
    table: Floats,
    substeps: int,
    dt: float,
    states: Floats,
    loads: Floats,
) -> int:
    """Go on from `states[0]` through the rows of `table`. Returns the row where a body is lost, or the count.

    Each row of `loads` takes the highest load in each rod since the row before.
    """
    state, work, peaks = states[0].copy(), np.zeros((len(bodies), 6)), np.zeros(len(rods))
    for row in range(1, len(table)):
        peaks[:] = 0.0
        for step in range(substeps):
            late = step / substeps
            early = 1 - late
            deck = (
                early * table[row - 1, 0] + late * table[row, 0],
                early * table[row - 1, 1] + late * table[row, 1],
                early * table[row - 1, 2] + late * table[row, 2],
                early * table[row - 1, 3] + late * table[row, 3],
                early * table[row - 1, 4] + late * table[row, 4],
            )
            add_forces(bodies, rods, contact, deck, dt, state, work, peaks)
            _move(bodies, state, work, dt)
        lost = False
        for i in range(len(bodies)):
            lost |= not (abs(state[i, SLIP]) <= contact[3] and abs(state[i, TILT]) <= bodies[i, TOPPLE])
            for column in range(state.shape[1]):
                states[row, i, column] = state[i, column]
        for r in range(len(rods)):
            loads[row, r] = peaks[r]
        if lost:
            return row
    return len(table)
