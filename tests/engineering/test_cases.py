"""Known answers: published examples and independent calculations. Each case names its origin."""

import json
from pathlib import Path

import pytest

from app.engineering import registry

CASES = [
    pytest.param(case, id=f"{case['kind']}: {case['name']}")
    for path in sorted((Path(__file__).parents[1] / "cases").glob("*.json"))
    for case in json.loads(path.read_text(encoding="utf-8"))
]


def assert_close(got, want, case, key):
    if isinstance(want, list):
        for one, other in zip(got, want, strict=True):
            assert_close(one, other, case, key)
    else:
        assert abs(got - want) <= case["abs"] + case["rel"] * abs(want), f"{key}: {got} should be {want}"


@pytest.mark.parametrize("case", CASES)
def test_known_answer(case):
    result = registry.calculate(case)
    if "refused" in case:
        assert result.status == "invalid"
        assert any(case["refused"] in error.field for error in result.errors)
        return
    assert result.errors == []
    for key, want in case["expect"].items():
        assert_close(result.values[key], want, case, key)
    assert result.status == case.get("status", result.status)
