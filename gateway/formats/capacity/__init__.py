"""The files of the Romania-Serbia capacity auction. See docs/capacity.md."""
