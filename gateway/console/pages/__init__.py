"""One module for each area of work. Their order here is that of the navigation."""

from gateway.console.pages import (
    account,
    api,
    capacity,
    dayahead,
    deliveries,
    events,
    inbox,
    message,
    monitoring,
    parties,
    payments,
    today,
)

AREAS = [
    today.area,
    inbox.area,
    deliveries.area,
    message.area,
    dayahead.area,
    payments.area,
    capacity.area,
    parties.area,
    events.area,
    api.area,
    account.area,
    monitoring.area,
]
