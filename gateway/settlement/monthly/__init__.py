"""Month end: summaries, invoices, regularisation and disputes (6.18, 6.19 and 7)."""
