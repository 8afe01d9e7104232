"""Hulls for the stability tests."""

import json
import math
from pathlib import Path

CASES = Path(__file__).parents[2] / "cases"


def case_input(kind, number, **changes):
    return json.loads((CASES / f"{kind}.json").read_text(encoding="utf-8"))[number]["input"] | changes


def wall_sided_kn_m(breadth_m, draught_m, heel_deg):
    """Exact for a box until its deck edge goes under or its bilge comes out."""
    heel, bm_m = math.radians(heel_deg), breadth_m**2 / (12 * draught_m)
    return math.sin(heel) * (draught_m / 2 + bm_m + bm_m * math.tan(heel) ** 2 / 2)


def box_tables(length_m, breadth_m, draughts_m, heels_deg):
    tonnes_per_m = 1.025 * length_m * breadth_m
    return {
        "hydrostatics": [
            {
                "draught_m": d,
                "displacement_t": tonnes_per_m * d,
                "km_m": d / 2 + breadth_m**2 / (12 * d),
                "lcb_m": length_m / 2,
                "lcf_m": length_m / 2,
                "mct_tm_cm": tonnes_per_m * length_m / 1200,
            }
            for d in draughts_m
        ],
        "cross_curves": [
            {
                "displacement_t": tonnes_per_m * d,
                "heel_deg": heel,
                "kn_m": wall_sided_kn_m(breadth_m, d, heel),
            }
            for d in draughts_m
            for heel in heels_deg
        ],
    }
