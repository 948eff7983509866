"""The subcommands of `labmpe`, one module each."""
