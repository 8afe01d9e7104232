"""The surface analysis, against the article's coal and the geometry of Mohr's circle."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.engineering.bulk import strength
from app.engineering.bulk.strength import tan_deg
from app.engineering.bulk.surface import CALCULATION


def run(**changes):
    return CALCULATION.run({**CALCULATION.example(), **changes})


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.floats(5, 70), st.floats(0, 10), st.floats(1, 500))
def test_the_yield_locus_touches_mohrs_circle_on_the_failure_plane(static_deg, more_deg, major_kpa):
    effective_deg = static_deg + more_deg
    normal, shear = strength.failure_plane_stresses(major_kpa, effective_deg, static_deg)
    centre = major_kpa / (1 + math.sin(math.radians(effective_deg)))
    assert math.hypot(normal - centre, shear) == pytest.approx(major_kpa - centre)
    assert (centre - normal) / shear == pytest.approx(tan_deg(static_deg))
    cohesion = strength.cohesion_kpa(major_kpa, effective_deg, static_deg, None)
    assert cohesion == pytest.approx(shear - normal * tan_deg(static_deg), abs=1e-9)


def test_the_lower_cohesion_is_used():
    assert run().values["cohesion_kpa"] == pytest.approx(3.1, abs=0.02)
    assert run(unconfined_strength_kpa=8).values["cohesion_kpa"] == pytest.approx(4 * tan_deg(45 - 44 / 2))


@pytest.mark.parametrize(
    ("surcharge_deg", "status"), [(24, "pass"), (24.01, "incomplete"), (29.6, "incomplete"), (29.7, "fail")]
)
def test_the_loose_bound_decides_a_pass_and_the_consolidated_bound_a_failure(surcharge_deg, status):
    assert run(surcharge_deg=surcharge_deg).status == status


def test_a_free_flowing_cargo_has_no_doubtful_range():
    sand = {"effective_friction_deg": 32, "static_friction_deg": 32}
    assert [run(**sand, surcharge_deg=angle).status for angle in (12, 12.01)] == ["pass", "fail"]


def test_a_lower_angle_of_repose_sets_the_loose_bound():
    assert run(repose_deg=38).status == "incomplete"
    assert run(repose_deg=48).values["loose_friction_deg"] == 44


def test_vibration_weakens_cohesion_and_both_frictions():
    still = run().values
    shaken = run(
        vibration={
            "amplitude_mm": 0.2,
            "frequency_hz": 10,
            "residual_ratio": 0.5,
            "velocity_constant_mm_s": 7,
        }
    )
    share = 0.5 + 0.5 * math.exp(-4 * math.pi / 7)
    assert shaken.values["cohesion_kpa"] == pytest.approx(share * still["cohesion_kpa"])
    for key in ("loose_friction_deg", "equivalent_friction_deg"):
        assert tan_deg(shaken.values[key]) == pytest.approx(share * tan_deg(still[key]))
    assert shaken.status == "fail"
    assert shaken.charts[-1].title == "Strength against vibration velocity"


def test_the_allowance_from_the_roll_period_tends_to_the_small_angle_formula():
    allowance = run(roll_deg=2, roll_period_s=12, height_above_axis_m=8).values["inertia_allowance_deg"]
    assert allowance == pytest.approx(2 * (2 * math.pi / 12) ** 2 * 8 / 9.81, rel=0.005)
    assert run(roll_period_s=12, height_above_axis_m=-3).values["inertia_allowance_deg"] == 0
    assert run(roll_period_s=12).errors[0].field == "height_above_axis_m"


def test_where_the_failure_plane_meets_the_wall():
    assert run().values["depth_at_wall_m"] == pytest.approx(13.3 * (tan_deg(67 - 20) - tan_deg(20)))
    assert run().warnings == []
    assert "no support" in run(surcharge_deg=35, roll_deg=30).warnings[0]


def test_advice_follows_the_loose_bound():
    assert [advice.text for advice in run(surcharge_deg=27).advice] == [
        "Trim the surface to at most 24°.",
        "As it lies, it passes only up to a roll of 12°.",
    ]
