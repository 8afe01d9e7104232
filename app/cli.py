"""The `plimsoll` command. Each command imports what it needs when it runs, so that all start quickly."""

import typer

from app.commands.calc import calc

cli = typer.Typer(
    help="Plimsoll checks ship load plans.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@cli.callback()
def _options() -> None:
    pass


for command in (calc,):
    cli.command()(command)


def main() -> None:
    cli(prog_name="plimsoll")
