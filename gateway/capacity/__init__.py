"""The Allocation Office's side of the Romania-Serbia intraday capacity auction."""
