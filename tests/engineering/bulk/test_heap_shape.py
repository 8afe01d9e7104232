"""The heap's section, its slide, and the trimming rule."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.engineering.bulk.heap_shape import HeapShape, slide
from app.engineering.bulk.loading_rules import allowed_rise_m
from app.engineering.bulk.strength import tan_deg

seeded = settings(derandomize=True, deadline=None, max_examples=50)
heaps = st.tuples(st.floats(20, 400), st.floats(0, 45), st.sampled_from([0.0, 5.0, 30.0]))


@seeded
@given(heaps)
def test_the_section_has_the_right_area_and_centre(heap):
    area_m2, slope_deg, top_m = heap
    shape = HeapShape.of(area_m2, 30, slope_deg, top_m)
    across = np.linspace(-15, 15, 6001)
    heights = np.interp(across, *np.array(shape.surface).T)
    assert np.trapezoid(heights, across) == pytest.approx(area_m2, rel=1e-4)
    assert shape.centre_m == pytest.approx(np.trapezoid(heights**2 / 2, across) / area_m2, rel=1e-4)


def test_a_small_heap_is_a_triangle_clear_of_the_walls():
    shape = HeapShape.of(25, 30, 45)
    assert (shape.peak_m, shape.gap_m, shape.centre_m) == pytest.approx((5, 10, 5 / 3))


def test_a_level_cargo_slides_like_a_free_surface_less_its_friction():
    moved = slide(HeapShape.of(300, 30, 0), 40, 30, 20, whole=False)
    assert moved.across_m == pytest.approx(30**3 / 12 * tan_deg(10) / 300, rel=1e-4)
    assert moved.up_m == pytest.approx(moved.across_m * tan_deg(10) / 2, rel=1e-4)


def test_a_heap_that_slides_whole_goes_to_the_wall():
    assert slide(HeapShape.of(10, 30, 10), 20, 40, 20, whole=True).across_m == HeapShape.of(10, 30, 10).gap_m


@seeded
@given(heaps, st.floats(5, 50))
def test_a_slide_keeps_the_cargo_and_leaves_no_slope_too_steep(heap, tilt_deg):
    area_m2, slope_deg, top_m = heap
    moved = slide(HeapShape.of(area_m2, 30, slope_deg, top_m), tilt_deg, 35, 40, whole=False)
    across, heights = np.array(moved.surface).T
    assert np.trapezoid(heights, across) == pytest.approx(area_m2, rel=0.02)
    loaded = (heights[1:] > 0) & (heights[:-1] > 0)
    assert (-np.diff(heights) / np.diff(across))[loaded].max() <= tan_deg(35 - tilt_deg) + 1e-6
    assert moved.across_m >= -1e-9


@pytest.mark.parametrize(
    ("repose_deg", "breadth_m", "allowed_m"),
    [(30, 40, None), (30.1, 40, 1.5), (35, 40, 1.5), (35, 12, 1.2), (35.1, 40, 2), (40, 18, 1.8)],
)
def test_how_uneven_a_non_cohesive_cargo_may_be(repose_deg, breadth_m, allowed_m):
    assert allowed_rise_m(repose_deg, breadth_m) == allowed_m
