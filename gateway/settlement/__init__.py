"""Intraday settlement, from trades to money on the statement. Numbers are its paragraphs."""
