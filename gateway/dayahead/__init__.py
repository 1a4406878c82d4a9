"""The day-ahead market: results become confirmations, notifications and the schedule."""
