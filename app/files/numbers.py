"""One typed number, in any usual spelling. A spelling with two meanings is never guessed."""

import math
import re

_GAPS = re.compile("[ \u00a0\u202f\u2009'’]")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}(?:([ .,])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?", re.ASCII)


class NumberError(ValueError):
    """The message quotes the text and says how to write it."""


def parse_number(
    text: str, low: float | None = None, high: float | None = None, *, whole: bool = False
) -> float:
    """Read `12,5`, `1 250.5` or `1.250,5`. `1,250` is settled by the range, or refused."""
    spelling = _GAPS.sub(" ", text.strip()).replace("−", "-").replace("–", "-")
    if _EITHER.fullmatch(spelling):
        return _settle(spelling, low, high, whole)
    if grouped := _GROUPED.fullmatch(spelling):
        spelling = grouped[1].replace(grouped[2], "") + "." + (grouped[3] or "")
    spelling = spelling.replace(",", ".")
    if not _PLAIN.fullmatch(spelling) or not math.isfinite(float(spelling)):
        raise NumberError(f"“{text.strip()[:40]}” is not a number.")
    return float(spelling)


def _settle(spelling: str, low: float | None, high: float | None, whole: bool) -> float:
    small, large = float(spelling.replace(",", ".")), float(re.sub("[.,]", "", spelling))
    # Our own pages write 6.058 and never pad it with a zero, so only 10.500 could be someone's thousands.
    if "." in spelling and not spelling.endswith("0") and not whole and (low is None or small >= low):
        return small
    fitting = [
        value
        for value in (small, large)
        if (low is None or value >= low)
        and (high is None or value <= high)
        and (not whole or value.is_integer())
    ]
    if len(fitting) == 2:
        raise NumberError(f"“{spelling}” could be {small:g} or {large:.0f}. Type the one that you mean.")
    return fitting[0] if fitting else small
