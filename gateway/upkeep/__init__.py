"""Looking after a store: backups, restores, moves and retention."""
