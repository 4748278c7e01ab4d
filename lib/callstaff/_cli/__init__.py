"""The `callstaff` command: one module for each subcommand."""
