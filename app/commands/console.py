"""What the commands share: their common option, and how they stop with a message."""

from pathlib import Path
from typing import Annotated, NoReturn

import typer

FAILED = 1
INVALID = 2

DataDir = Annotated[
    Path | None,
    typer.Option(metavar="FOLDER", help="Holds the embedded database, used when DATABASE_URL is not set."),
]


def stop(message: str, status: int = FAILED) -> NoReturn:
    """End the command, saying why on standard error."""
    typer.echo(message, err=True)
    raise typer.Exit(status)
