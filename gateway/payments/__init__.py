"""Direct debits and payment orders, from a list or a ready-made file to the bank."""
