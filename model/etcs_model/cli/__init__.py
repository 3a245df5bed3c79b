"""The command `etcs` and the subcommands of this package."""
