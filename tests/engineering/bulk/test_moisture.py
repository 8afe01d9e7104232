"""The moisture limit and the certificate dates, at their boundaries."""

import pytest

from app.engineering.bulk.moisture import CALCULATION

CERTIFICATE = {
    "moisture_percent": 8,
    "limit_percent": 9.9,
    "moisture_test_date": "2026-03-10",
    "limit_test_date": "2026-01-05",
    "loading_date": "2026-03-12",
}
POINTS = [{"moisture_percent": m, "saturation_percent": s} for m, s in ((10, 75), (8, 55), (11, 95))]


def run(**changes):
    return CALCULATION.run(CERTIFICATE | changes)


@pytest.mark.parametrize("limit", [{}, {"limit_percent": None, "flow_moisture_percent": 11}])
@pytest.mark.parametrize(("moisture", "status"), [(9.89, "pass"), (9.9, "fail"), (12, "fail")])
def test_moisture_must_be_below_the_limit(limit, moisture, status):
    assert run(moisture_percent=moisture, **limit).status == status


@pytest.mark.parametrize(
    ("tested", "status"),
    [("2026-03-13", "incomplete"), ("2026-03-12", "pass"), ("2026-03-05", "pass"), ("2026-03-04", "fail")],
)
def test_the_moisture_test_lasts_seven_days(tested, status):
    assert run(moisture_test_date=tested).status == status


@pytest.mark.parametrize(
    ("tested", "loading", "status"),
    [
        ("2025-09-12", "2026-03-12", "pass"),
        ("2025-09-11", "2026-03-12", "fail"),
        ("2025-08-31", "2026-02-28", "pass"),
        ("2025-08-31", "2026-03-01", "fail"),
        ("2027-08-31", "2028-02-29", "pass"),
        ("2026-06-30", "2026-12-30", "pass"),
        ("2026-06-30", "2026-12-31", "fail"),
        ("2026-03-13", "2026-03-12", "incomplete"),
    ],
)
def test_the_limit_lasts_six_calendar_months(tested, loading, status):
    assert run(limit_test_date=tested, loading_date=loading, moisture_test_date=loading).status == status


def test_rain_voids_the_moisture_test():
    assert run(rain_since_test=True).status == "fail"


@pytest.mark.parametrize("name", CERTIFICATE)
def test_anything_missing_is_incomplete(name):
    result = run(**{name: None})
    assert result.status == "incomplete"
    assert len(result.missing) == 1


def test_wet_cargo_fails_even_without_dates():
    assert CALCULATION.run({"moisture_percent": 11, "limit_percent": 10}).status == "fail"


@pytest.mark.parametrize(("cargo", "limit"), [("other", 9.5), ("iron-ore-fines", 10.25)])
def test_the_limit_from_proctor_fagerberg_points(cargo, limit):
    assert run(limit_percent=None, compaction_points=POINTS, cargo=cargo).values["limit_percent"] == limit


@pytest.mark.parametrize("points", [POINTS[1:2], POINTS[::2]])
def test_points_are_never_extrapolated(points):
    assert run(compaction_points=points).status == "incomplete"


def test_the_lowest_of_conflicting_limits_governs():
    result = run(flow_moisture_percent=8.5)
    assert (result.status, result.values["limit_percent"]) == ("fail", 7.65)
    assert "different limits" in result.warnings[0]


@pytest.mark.parametrize(
    ("test", "grain_mm", "more", "warns", "status"),
    [
        ("flow-table", 1, {}, False, "pass"),
        ("flow-table", 7, {}, True, "pass"),
        ("flow-table", 8, {}, True, "incomplete"),
        ("penetration", 25, {"cargo": "coal"}, False, "pass"),
        ("penetration", 26, {}, True, "incomplete"),
        ("proctor-fagerberg", 5, {}, False, "pass"),
        ("proctor-fagerberg", 6, {}, True, "incomplete"),
        ("proctor-fagerberg", 5, {"cargo": "coal"}, True, "incomplete"),
        ("proctor-fagerberg", 5, {"cargo": "coal", "modified_test": True}, False, "pass"),
        ("proctor-fagerberg", 40, {"cargo": "coal", "modified_test": True}, True, "pass"),
    ],
)
def test_each_test_has_its_range(test, grain_mm, more, warns, status):
    result = run(test=test, grain_size_mm=grain_mm, **more)
    assert (bool(result.warnings), result.status) == (warns, status)
