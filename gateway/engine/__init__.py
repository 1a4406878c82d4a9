"""Intake, routing, delivery, obligations, alerts and the event log. Knows no procedure."""
