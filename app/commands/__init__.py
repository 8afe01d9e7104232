"""The subcommands of `plimsoll`."""
