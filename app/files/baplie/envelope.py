"""The messages of an interchange, and the proof that none of them is cut off."""

from app.files.baplie.edifact import Interchange
from app.files.text import FileError

_ASK_AGAIN = "Ask the terminal to send it again."
_ENVELOPE = ("UNB", "UNH", "UNT", "UNZ")


def messages(file: Interchange, warnings: list[str]) -> list[list[str]]:
    """The segments between each UNH and its UNT."""
    found: list[list[str]] = []
    opened: int | None = None  # the position of a UNH that awaits its UNT
    wrapped = False  # inside UNB … UNZ
    before = after_last = 0  # messages before that UNB; the position of the latest envelope segment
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
        # One message that ends the file with a whole UNT is whole. Of several, the last may be lost.
        if len(found) > 1 or after_last + 1 < len(file.segments) or not file.split(file.segments[-1])[2]:
            raise FileError(f"The file is cut off: no UNZ segment follows its last UNT. {_ASK_AGAIN}")
        warnings.append(
            "The bay plan is whole, but the file lacks its closing UNZ segment. "
            "Compare the number of containers with the terminal's."
        )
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
