"""`plimsoll calc`."""

import json
import sys

import pytest

from app.engineering import registry
from tests.support.processes import plimsoll

PASSING = {
    "kind": "cargo-securing",
    "input": registry.calculation("cargo-securing").example(),
    "note": "Ωμέγα",
}
FAILING = PASSING | {"input": PASSING["input"] | {"mass_t": 500}}
INVALID = PASSING | {"input": PASSING["input"] | {"colour": "red"}}


@pytest.mark.parametrize(
    ("requests", "statuses", "exit_status"),
    [
        ([PASSING], ["pass"], 0),
        ([PASSING, FAILING], ["pass", "fail"], 1),
        ([FAILING, INVALID, 7, PASSING], ["fail", "invalid", "invalid", "pass"], 2),
    ],
)
def test_a_list_gives_a_list_and_the_worst_exit_status(command, requests, statuses, exit_status):
    result = command("calc", "-", stdin=json.dumps(requests))
    assert ([each["status"] for each in json.loads(result.stdout)], result.exit_code) == (
        statuses,
        exit_status,
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_files_as_windows_saves_them(command, tmp_path, encoding):
    (tmp_path / "case.json").write_text(json.dumps(PASSING, ensure_ascii=False), encoding=encoding)
    assert json.loads(command("calc", tmp_path / "case.json").stdout)["status"] == "pass"


@pytest.mark.parametrize(
    "number", ["NaN", "-Infinity", "1e999", "9" * 5000, "true"], ids=lambda text: text[:9]
)
def test_what_is_no_ordinary_number_is_refused_by_its_field(command, number):
    result = command("calc", "-", stdin=json.dumps(FAILING).replace('"mass_t": 500', f'"mass_t": {number}'))
    assert result.exit_code == 2
    assert [error["field"] for error in json.loads(result.stdout)["errors"]] == ["mass_t"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("[]", "Give 1 to"),
        ('{"kind": ', "Line 1"),
        ("[" * 100_000, "nested"),
        ('{"kind": "docking", "kind": "jettison"}', "twice"),
        (" " * 22_000_000, "MB"),
    ],
    ids=lambda text: text[:12],
)
def test_an_unusable_file_is_refused_in_words(command, text, words):
    result = command("calc", "-", stdin=text)
    assert result.exit_code == 2 and words in result.stderr
    assert '"status": "invalid"' in result.stdout


def test_a_missing_file_is_refused(command, tmp_path):
    result = command("calc", tmp_path / "missing.json")
    assert result.exit_code == 2 and "Cannot read" in result.stderr


def test_a_closed_form_calculation_loads_no_database_web_or_compiler():
    timed = (sys.executable, "-X", "importtime", "-m", "app")
    result = plimsoll("calc", "-", stdin=json.dumps(PASSING), command=timed)
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert result.returncode == 0 and "pydantic" in loaded
    assert loaded.isdisjoint({"numba", "scipy", "sqlalchemy", "fastapi"})
