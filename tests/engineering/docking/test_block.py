"""One block on its Winkler beds."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.engineering.docking.block import CALCULATION
from tests.engineering.docking.ships import AZOBE, SPRUCE

LAYERS = [{"height_mm": 50, "modulus_mpa": 10}, {"height_mm": 200, "modulus_mpa": 600}]


def run(layers=LAYERS, **more):
    return CALCULATION.run({"layers": layers, "length_mm": 800, "width_mm": 300, "load_kn": 300} | more)


def test_the_thesis_test_specimen_without_counting_the_hardwood_twice():
    layers = [{"height_mm": 70, "modulus_mpa": 245}, {"height_mm": 200, "modulus_mpa": 930}]
    result = run(layers, length_mm=200, width_mm=200, load_kn=80.35)
    assert result.values["centre_deflection_mm"] == pytest.approx([1.006, 0.432], abs=5e-4)
    assert result.status == "info"


@pytest.mark.parametrize("ends", ["free", "pinned"])
@pytest.mark.parametrize("length_mm", [20_000, 1e6])
def test_a_long_block_is_hetenyis_endless_beam(ends, length_mm):
    decay = (3 / 200**4) ** 0.25 * 150
    expected = 300e3 / 300 / 300 * 200 / 600 * (1 - math.exp(-decay) * math.cos(decay))
    result = run(LAYERS[1:], length_mm=length_mm, contact_length_mm=300, ends=ends)
    assert result.values["centre_deflection_mm"] == pytest.approx([expected], rel=1e-9)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.floats(5, 500), st.floats(5, 206_000)), min_size=1, max_size=6), st.floats(100, 1e5)
)
def test_a_fully_loaded_free_block_is_its_layers_in_series(stack, length_mm):
    result = run([{"height_mm": h, "modulus_mpa": e} for h, e in stack], length_mm=length_mm)
    assert result.values["max_stress_mpa"] == pytest.approx([1000 / length_mm] * len(stack), rel=1e-5)


def test_limits_turn_information_into_a_verdict():
    assert run([SPRUCE, AZOBE]).status == "pass"
    narrow = run([SPRUCE, AZOBE], contact_length_mm=200)
    assert narrow.status == "fail"
    most_kn = float(narrow.advice[0].text.split()[-2])
    assert [
        run([SPRUCE, AZOBE], contact_length_mm=200, load_kn=most_kn + more).status for more in (0, 1)
    ] == ["pass", "fail"]
    assert run([SPRUCE, LAYERS[1] | {"hardwood": True}]).status == "incomplete"


def test_the_contact_cannot_be_longer_than_the_block():
    assert [error.field for error in run(contact_length_mm=801).errors] == ["contact_length_mm"]
