"""JSON from a user's file: any usual encoding, and nothing that two readers would take differently."""

import json
from typing import Any

from app.files.text import FileError, decode_text

MAX_DEPTH = 32


def read_json(data: bytes) -> Any:
    """NaN and Infinity are let through, so that a model refuses them by the name of their field."""
    too_deep = FileError(f"The file is nested more than {MAX_DEPTH} levels deep.")
    text = decode_text(data)
    if not text.strip():
        raise FileError("The file is empty.")
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole_number)
    except json.JSONDecodeError as error:
        where = f"Line {error.lineno}, column {error.colno}: {error.msg}."
        raise FileError(f"This is not JSON, or it is cut off. {where}") from None
    except RecursionError:
        raise too_deep from None
    level = [value]
    for _ in range(MAX_DEPTH):
        nests = (item.values() if isinstance(item, dict) else item for item in level if _nests(item))
        level = [inner for nest in nests for inner in nest]
    if any(map(_nests, level)):
        raise too_deep
    return value


def _nests(value: Any) -> bool:
    return isinstance(value, dict | list)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON readers keep the last of two values silently; the author may have meant the first."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise FileError(f"The key {key[:60]!a} is given twice in one object.")
        found[key] = value
    return found


def _whole_number(digits: str) -> float:
    """Python will not read thousands of digits as an integer. As a float, the field's range refuses it."""
    return int(digits) if len(digits) < 300 else float(digits)
