"""The OPCOM message gateway."""
