"""Moves bytes over folders, SFTP and mail."""
