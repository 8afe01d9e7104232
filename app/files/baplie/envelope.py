"""The messages of an interchange, and the proof that none of them is cut off."""

from app.files.baplie.edifact import Interchange
from app.files.text import FileError

_ASK_AGAIN = "Ask the terminal to send it again."
_ENVELOPE = ("UNB", "UNH", "UNT", "UNZ")


def messages(file: Interchange, warnings: list[str]) -> list[list[str]]:
    """The segments between each UNH and its UNT."""
    found: list[list[str]] = []
    opened: int | None = None  # the position of a UNH that awaits its UNT
    wrapped, before, after_last = (
        False,
        0,
        0,
    )  # inside UNB … UNZ; messages before it; where the last one ended
    tags = tuple(tag + file.element for tag in _ENVELOPE)
    for index in [index for index, segment in enumerate(file.segments) if segment.startswith(tags)]:
        tag, first, second, *_ = file.split(file.segments[index])
        if opened is not None and tag != "UNT":
            break
        if opened is None:
            _refuse_stray_cells(file, after_last, index)
        if tag == "UNH":
            _refuse_other_kinds(file.text(second))
            opened = index
        elif tag == "UNT" and opened is not None:
            found.append(file.segments[opened + 1 : index])
            warnings += _miscounted("UNT", file.text(first), index - opened + 1, "segments")
            opened = None
        elif tag == "UNB":
            if wrapped:
                break
            wrapped, before = True, len(found)
        elif tag == "UNZ":
            warnings += _miscounted("UNZ", file.text(first), len(found) - before, "messages")
            wrapped = False
        after_last = index
    if opened is not None or not found:
        raise FileError(f"The file is cut off: it lacks the UNT segment that ends a bay plan. {_ASK_AGAIN}")
    if wrapped:
        raise FileError(f"The file is cut off: no UNZ segment follows its last UNT. {_ASK_AGAIN}")
    _refuse_stray_cells(file, after_last, len(file.segments))
    return found


def _refuse_other_kinds(kind: str) -> None:
    if kind.upper() != "BAPLIE":
        named = f"a {kind[:12]} message" if kind else "a message of no named kind"
        raise FileError(f"The file holds {named}, not a BAPLIE bay plan.")


def _refuse_stray_cells(file: Interchange, start: int, stop: int) -> None:
    tags = (f"EQD{file.element}", f"LOC{file.element}147")
    if any(segment.startswith(tags) for segment in file.segments[start:stop]):
        raise FileError(f"The file is damaged: it has containers outside UNH and UNT. {_ASK_AGAIN}")


def _miscounted(tag: str, stated: str, counted: int, things: str) -> list[str]:
    if stated.lstrip("0") == str(counted):
        return []
    return [
        f"The {tag} segment counts {stated.lstrip('0')[:12] or 'no'} {things}, but there are {counted}. "
        "This is a common slip; compare the number of containers with the terminal's."
    ]
