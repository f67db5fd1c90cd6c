"""`gridward grid`: the group, and the commands about the networks themselves."""

from gridward.app.cli.program import command_group

group = command_group("grid", "Power networks: the load that they lose, and how to lose less.")
