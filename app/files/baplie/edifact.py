"""Splits UN/EDIFACT text into segments. A segment is split further only when someone asks for it."""

import re
from dataclasses import dataclass

from app.files.text import FileError

MAX_SEGMENTS = 1_000_000

# The first segment, even after a mail's header. UNA is followed by the six separators that it declares.
_START = re.compile(r"UNA(?P<declared>[^\w\s]{3}[^\w\n][^\n]\W)\s*(?=UN[BH])|UN[BH](?P<element>[+\x1d])")
# Stand-ins, from Unicode's private area, for separators that are only text.
_STAND_INS = "\ue000\ue001\ue002\ue003"
_UNPRINTABLE = dict.fromkeys((*range(32), *range(0xD800, 0xE000)), " ")


@dataclass(frozen=True)
class Interchange:
    segments: list[str]  # each starts with its three-letter tag
    component: str
    element: str
    restore: dict[int, str]  # stand-ins back to their characters

    def split(self, segment: str) -> list[str]:
        """Its elements, the tag first, padded so that the first nine can always be read."""
        return segment.split(self.element, 9) + [""] * 8

    def parts(self, element: str) -> list[str]:
        """Its components, padded so that the first five can always be read."""
        return element.split(self.component, 5) + [""] * 4

    def text(self, element: str, position: int = 0) -> str:
        """One component, as its sender meant it."""
        found = self.parts(element)[position] if position else element.partition(self.component)[0]
        return (found if found.isalnum() else found.translate(self.restore)).strip()


def tokenize(text: str) -> Interchange:
    """`text` has "\\n" line ends. They mean nothing, since mail wraps lines anywhere, unless nothing else
    ends the segments."""
    start = _START.search(text)
    if not (start and start["declared"] and start["declared"][5] == "\n"):
        lines, text = text, text.replace("\n", "")
        start = _START.search(text)
    if start is None:
        raise FileError("This is not a BAPLIE file: it has no UNB or UNH segment.")
    if declared := start["declared"]:
        component, element, _, release, _, end = tuple(declared)
        text = text[start.end() :]
    elif start["element"] == "\x1d":  # the default of syntax level B
        component, element, release, end = "\x1f", "\x1d", " ", "\x1c"
        text = text[start.start() :]
    else:
        component, element, release = ":", "+", "?"
        end = next((mark for mark in "'’" if mark in text[start.start() :]), "\n")
        text = text[start.start() :] if end != "\n" else lines[max(lines.find(start[0]), 0) :]
    marks = release + end + element + component
    if len(set(marks)) < len(marks):
        raise FileError("The file's UNA segment gives one character two meanings.")
    text = _hide_released(text, marks)
    if text.count(end) > MAX_SEGMENTS:
        raise FileError(f"The file has more than {MAX_SEGMENTS:,} segments.")
    segments = list(filter(None, map(str.strip, text.split(end))))
    return Interchange(segments, component, element, _UNPRINTABLE | _restoring(marks))


def _hide_released(text: str, marks: str) -> str:
    """`marks` starts with the release character, so that a doubled one is settled first."""
    release = marks[0]
    if release == " " or release not in text:  # a space declares that there is none
        return text
    for mark, stand_in in zip(marks, _STAND_INS, strict=True):
        text = text.replace(release + mark, stand_in)
    return text


def _restoring(marks: str) -> dict[int, str]:
    return {
        ord(hidden): mark if mark.isprintable() else " "
        for hidden, mark in zip(_STAND_INS, marks, strict=True)
    }
