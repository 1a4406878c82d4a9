"""Bytes to typed documents and back. Pure: no clock, database or network."""
