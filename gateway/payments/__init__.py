"""Debits and orders on their way to the bank, the bank's answers, and the account's balance."""
