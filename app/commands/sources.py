"""The file that a command is given."""

import sys
from pathlib import Path

from app.files.text import MAX_FILE_BYTES, FileError, check_size


def read_source(file: str) -> bytes:
    """`-` is standard input. Nothing past the size limit is loaded."""
    try:
        with sys.stdin.buffer if file == "-" else Path(file).open("rb") as source:
            data = source.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise FileError(f"Cannot read {file!a}: {error.strerror}.") from None
    check_size(data)
    return data
