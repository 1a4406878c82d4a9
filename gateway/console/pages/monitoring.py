"""For a supervisor and for Prometheus. Every figure is read from the store when it is asked for."""

from collections import Counter

from fastapi.responses import JSONResponse, Response
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest

from gateway.console import health
from gateway.console.access import ANYONE, STAFF
from gateway.console.area import Area
from gateway.console.visit import Visiting
from gateway.engine import queue, status
from gateway.settlement import orders

area = Area()


@area.page("/healthz", ANYONE, for_machines=True)
def healthz(visit: Visiting) -> Response:
    """It fails if the store does not answer. A console that serves alone is healthy too."""
    return JSONResponse({"status": "ok", "running": health.pulse(visit.tx).is_running})


@area.page("/metrics", STAFF, for_machines=True)
def metrics(visit: Visiting) -> Response:
    tx, site, registry = visit.tx, visit.site, CollectorRegistry()

    def gauge(name: str, meaning: str, *labels: str) -> Gauge:
        return Gauge(f"gateway_{name}", meaning, labels, registry=registry)

    last_pass = health.pulse(tx).last_pass
    gauge("last_pass_timestamp_seconds", "When duties were last done, to the minute.").set(
        last_pass.timestamp() if last_pass else 0
    )

    items = status.items(tx)
    by_section = gauge("status_items", "What `gateway status` counts.", "section")
    for section in "late", "stuck", "due", "sending", "alert":
        by_section.labels(section).set(sum(item.section == section for item in items))
    by_code = gauge("open_alerts", "Open alerts.", "code")
    for code, count in Counter(item.state for item in items if item.type == "alert").items():
        by_code.labels(code).set(count)

    unfinished = health.unfinished(tx)
    queued = gauge("deliveries", "Deliveries that have not ended.", "destination", "state")
    for destination in site.config.destinations:
        for state in queue.UNFINISHED:
            queued.labels(destination, state).set(unfinished[destination, state])

    for role, endpoints in (
        ("source", health.sources(tx, site)),
        ("destination", health.destinations(tx, site)),
    ):
        is_up = gauge(f"{role}_up", f"0 while an alert says that the {role} is down.", role)
        for endpoint in endpoints:
            is_up.labels(endpoint.name).set(endpoint.state != "down")
    # Prometheus knows only floats. These are for graphs and alarms, and nothing is paid by them.
    balance = gauge("balance_ron", "What `gateway bank balance` shows.", "figure")
    funds, unpaid_days = orders.funds(tx), orders.unpaid_days(tx)
    for figure, amount in funds.figures().items() if funds else ():
        balance.labels(figure).set(float(amount))
    gauge("balance_timestamp_seconds", "The bank's time of that balance.").set(
        funds.balance.as_of.timestamp() if funds else 0
    )
    gauge("waiting_days", "Delivery days whose sellers are not paid yet.").set(len(unpaid_days))
    owed = gauge("waiting_orders_ron", "What a waiting day's sellers are owed.", "delivery_day")
    missing = gauge("missing_ron", "What is lacking for it and earlier days.", "delivery_day")
    for unpaid in unpaid_days:
        owed.labels(unpaid.day).set(float(unpaid.total))
        missing.labels(unpaid.day).set(float(unpaid.missing))
    return Response(generate_latest(registry), media_type=CONTENT_TYPE_LATEST)
