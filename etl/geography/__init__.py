"""What coordinates say about towers: their system, their order, their line and their sharing."""
