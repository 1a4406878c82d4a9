"""Takes the files out of a ZIP archive or a winmail.dat, in memory and within limits."""
