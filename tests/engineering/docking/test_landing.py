"""The critical period."""

import pytest

from app.engineering.docking.landing import CALCULATION
from tests.engineering.docking.ships import AZOBE, SPRUCE

SHIP = {"displacement_t": 3000, "km_m": 6, "kg_m": 5.5, "mct_tm_cm": 40, "lever_m": 48, "trim_m": 1.2}


def run(**changes):
    return CALCULATION.run(SHIP | changes)


def hydrostatics(km_m, draughts=(2, 2.5, 2.9, 3, 3.5)):
    return [{"draught_m": d, "displacement_t": 1000 * d, "km_m": km_m(d)} for d in draughts]


def test_trim_by_the_head_loads_the_block_as_much():
    assert run(trim_m=-1.2).values == run().values


def test_the_whole_ship_on_one_block_is_refused():
    assert [error.field for error in run(trim_m=36).errors] == ["trim_m"]


def test_km_is_taken_at_the_weight_still_afloat():
    values = run(hydrostatics=hydrostatics(lambda d: 9 - d)).values
    assert values["gm_m"] == pytest.approx(6.1 - 3000 * 5.5 / 2900)
    assert values["landing_draught_m"] == pytest.approx(2.9)


def test_the_draught_at_which_gm_vanishes():
    assert run(hydrostatics=hydrostatics(lambda d: 6)).values["vanishing_draught_m"] == pytest.approx(2.75)
    assert run(hydrostatics=hydrostatics(lambda d: 9)).values["vanishing_draught_m"] is None


def test_a_ship_that_is_tender_before_she_lands_fails():
    result = run(hydrostatics=hydrostatics(lambda d: 5.6 if d >= 3 else 7))
    assert {c.label: c.status for c in result.criteria} == {
        "GM on landing": "pass",
        "GM before landing": "fail",
    }


def test_hydrostatics_are_never_extrapolated():
    assert run(hydrostatics=hydrostatics(lambda d: 9, (3, 4))).status == "incomplete"


def test_the_knuckle_load_is_checked_on_the_first_block():
    result = run(first_block={"layers": [SPRUCE, AZOBE], "contact_area_m2": 0.24})
    assert result.criteria[1].demand == pytest.approx(981 / 240)
    assert (result.status, run().status) == ("fail", "pass")
    assert "not checked against the first block" in run().caveats[0]


def test_the_greatest_trim_is_the_last_that_passes():
    trim_m = run(trim_m=2).values["greatest_trim_m"]
    assert trim_m == pytest.approx((3000 - 3000 * 5.5 / 5.7) * 48 / 4000, abs=0.01)
    assert [run(trim_m=trim_m + more).status for more in (0, 0.01)] == ["pass", "fail"]


def test_when_no_trim_helps_the_advice_is_to_lower_kg():
    assert [advice.text for advice in run(kg_m=5.8, trim_m=1).advice] == [
        "Lower KG to 5.54 m, free surface included."
    ]
