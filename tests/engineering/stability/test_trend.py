import numpy as np
import pytest

from app.demo.booklets import booklet
from app.engineering.stability.cross_curves import KnTable
from app.engineering.stability.hydrostatics import HydrostaticTable
from app.engineering.stability.trend import odd_cross_curves, odd_hydrostatics, outliers

CARRIER = booklet("timber-carrier")


def mistyped(rows, index, **values):
    return [row.model_copy(update=values) if at == index else row for at, row in enumerate(rows)]


@pytest.mark.parametrize("ship", ["timber-carrier", "feeder", "bulk-carrier", "patrol-ship"])
def test_sound_tables_draw_no_remark(ship):
    tables = booklet(ship)
    assert odd_hydrostatics(HydrostaticTable.of(tables.hydrostatics)) == []
    assert odd_cross_curves(KnTable.of(tables.cross_curves)) == []


@pytest.mark.parametrize("index", range(27))
def test_a_wrong_km_is_found_in_any_row_and_no_neighbour_is_blamed(index):
    row = CARRIER.hydrostatics[index]
    [found] = odd_hydrostatics(HydrostaticTable.of(mistyped(CARRIER.hydrostatics, index, km_m=row.km_m + 1)))
    assert f"KM at {row.draught_m:g} m draught" in found.text


def test_swapped_digits_are_found():
    [found] = odd_hydrostatics(
        HydrostaticTable.of(mistyped(CARRIER.hydrostatics, 19, displacement_t=11_033.5))
    )
    assert "displacement at 6.75 m draught is 11,034 t" in found.text
    index = next(
        i for i, r in enumerate(CARRIER.cross_curves) if (r.displacement_t, r.heel_deg) == (11773, 30)
    )
    [found] = odd_cross_curves(KnTable.of(mistyped(CARRIER.cross_curves, index, kn_m=3.951)))
    assert "lever for 30° at 11,773 t is 3.951 m" in found.text
    assert found.displacements_t == (11330.5, 12215.6)


def test_a_knuckle_is_not_a_slip():
    x = np.arange(1.0, 21)
    assert outliers(x, 10 + np.maximum(0, x - 10.4), 0, 0.01) == []
