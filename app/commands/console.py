"""What the commands share: how they stop with a message."""

from typing import NoReturn

import typer

FAILED = 1
INVALID = 2


def stop(message: str, status: int = FAILED) -> NoReturn:
    """End the command, saying why on standard error."""
    typer.echo(message, err=True)
    raise typer.Exit(status)
