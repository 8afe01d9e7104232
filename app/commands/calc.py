"""`plimsoll calc`: calculations from a JSON file, with no database."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.commands.console import FAILED, INVALID

if TYPE_CHECKING:
    from app.engineering.result import Result

MAX_BYTES = 20_000_000
MAX_CALCULATIONS = 10_000
MAX_DEPTH = 32


class Unreadable(ValueError):
    """The file as a whole cannot be used."""


def calc(
    file: Annotated[
        str, typer.Argument(help='JSON: {"kind": ..., "input": {...}} or a list of them. - reads stdin.')
    ],
) -> None:
    """Run calculations and print their results as JSON.

    Exit status: 0 all passed or informative, 1 a check failed or is incomplete, 2 invalid input.
    """
    from app.engineering.errors import FieldError
    from app.engineering.registry import calculate
    from app.engineering.result import Result

    requests: Any = None
    try:
        requests = _parse(_read(file))
    except Unreadable as error:
        results = [Result(errors=[FieldError(field="", message=str(error))])]
    else:
        results = [calculate(request) for request in (requests if isinstance(requests, list) else [requests])]
    printed = [result.model_dump(mode="json") for result in results]
    typer.echo(json.dumps(printed if isinstance(requests, list) else printed[0], allow_nan=False))
    raise typer.Exit(_report(results))


def _read(file: str) -> bytes:
    try:
        with sys.stdin.buffer if file == "-" else Path(file).open("rb") as source:
            data = source.read(MAX_BYTES + 1)
    except OSError as error:
        raise Unreadable(f"Cannot read {file!a}: {error.strerror}.") from None
    if len(data) > MAX_BYTES:
        raise Unreadable(f"The file is larger than {MAX_BYTES // 1_000_000} MB.")
    return data


def _parse(data: bytes) -> Any:
    """NaN and Infinity are let through, so that the calculation refuses them by the name of their field."""
    too_deep = Unreadable(f"The file is nested more than {MAX_DEPTH} levels deep.")
    text = _decode(data)
    if not text.strip():
        raise Unreadable("The file is empty.")
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole_number)
    except json.JSONDecodeError as error:
        raise Unreadable(
            f"This is not JSON. Line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except RecursionError:
        raise too_deep from None
    if _deeper_than(value, MAX_DEPTH):
        raise too_deep
    if isinstance(value, list) and not 0 < len(value) <= MAX_CALCULATIONS:
        raise Unreadable(f"Give 1 to {MAX_CALCULATIONS:,} calculations.")
    return value


def _decode(data: bytes) -> str:
    try:
        return data.decode(json.detect_encoding(data))  # UTF-8, -16 or -32, with or without a mark
    except UnicodeDecodeError:
        from app.files.text import FileError, decode_text

        try:
            return decode_text(data)
        except FileError as error:
            raise Unreadable(str(error)) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON readers keep the last of two values silently; the author may have meant the first."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise Unreadable(f"The key {key[:60]!a} is given twice in one object.")
        found[key] = value
    return found


def _whole_number(digits: str) -> float:
    """Python will not read thousands of digits as an integer. As a float, the field's range refuses it."""
    return int(digits) if len(digits) < 300 else float(digits)


def _deeper_than(value: Any, limit: int) -> bool:
    level = [value]
    for _ in range(limit):
        nests = (item.values() if isinstance(item, dict) else item for item in level if _nests(item))
        level = [inner for nest in nests for inner in nest]
    return any(map(_nests, level))


def _nests(value: Any) -> bool:
    return isinstance(value, dict | list)


def _report(results: list["Result"]) -> int:
    """Repeat the refusals on standard error, where a person looks, and give the exit status."""
    for number, result in enumerate(results, start=1):
        for error in result.errors:
            place = (f"Calculation {number}" if len(results) > 1 else "", error.field, error.message)
            typer.echo(": ".join(filter(None, place)), err=True)
    statuses = {result.status for result in results}
    if "invalid" in statuses:
        return INVALID
    return FAILED if statuses & {"fail", "incomplete"} else 0
