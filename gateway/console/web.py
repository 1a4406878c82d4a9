"""Builds the web application from the areas, each route behind the door."""

from functools import cache
from importlib.metadata import version
from pathlib import Path
from urllib.parse import quote

from fastapi import APIRouter, Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, RedirectResponse, Response
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from gateway.app import Gateway
from gateway.console import door, forms, rendering
from gateway.console.access import Forbidden
from gateway.console.area import Page
from gateway.console.logins import Logins
from gateway.console.pages import AREAS
from gateway.console.visit import Console
from gateway.engine.store import Clock

_EXPLANATIONS = {
    401: "Log in, or send a valid token.",
    403: "Your role does not allow this.",
    404: "There is no such page, or it is not yours to see.",
    405: "This address cannot be opened that way.",
    413: "That is too large. The limit is 256 MiB in the inbox, and 20 MiB for a paper.",
    500: "Something has gone wrong here. The diagnostics have the cause.",
}


def pages() -> list[Page]:
    actions = (action for area in AREAS for action in area.actions)
    return [
        *(page for area in AREAS for page in area.pages),
        *(page for action in actions for page in forms.pages(action)),
    ]


@cache
def _router() -> APIRouter:
    """Slow to make, and the same for every site: the door finds the console in the application."""
    router = APIRouter()
    for page in pages():
        router.add_api_route(
            page.path,
            page.endpoint,
            methods=[page.method],
            dependencies=[Depends(door.admit(page))],
            max_body_size=page.largest_body,
            include_in_schema=page.openapi is not None,
            **page.openapi or {},
        )
    return router


def build(gateway: Gateway, clock: Clock) -> FastAPI:
    app = FastAPI(
        title="OPCOM gateway",
        version=version("opcom-gateway"),
        openapi_url=None,
        redirect_slashes=False,
        telemetry={"auto_configure": False},
    )
    logins = Logins(gateway.store, gateway.site.config.console, clock)
    app.state.console = Console(gateway, logins, AREAS)
    app.router.routes += _router().routes
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    for error in HTTPException, RequestValidationError, Forbidden, Exception:
        app.add_exception_handler(error, _explain)
    return app


async def _explain(request: Request, error: Exception) -> Response:
    status, text = _in_words(error)
    if getattr(request.state, "for_machines", False) or request.url.path.startswith("/api/v1/"):
        challenge = {"WWW-Authenticate": "Bearer"} if status == 401 else None
        return JSONResponse({"error": text}, status, challenge)
    if status == 401:
        wanted = request.url.path + (f"?{request.url.query}" if request.url.query else "")
        then = f"?next={quote(wanted)}" if request.method == "GET" and wanted != "/" else ""
        return RedirectResponse(f"/login{then}", 303)
    if isinstance(error, RequestValidationError):
        status, text = 404, _EXPLANATIONS[404]
    visit, language = getattr(request.state, "visit", None), door.language_of(request)
    page = rendering.render("error.html", language, visit=visit, status=status, text=text)
    return HTMLResponse(page, status)


def _in_words(error: Exception) -> tuple[int, str]:
    match error:
        case RequestValidationError():
            return 422, "; ".join(f"{each['loc'][-1]}: {each['msg']}" for each in error.errors())
        case HTTPException(status_code=403):
            return 403, error.detail
        case HTTPException(status_code=status):
            return status, _EXPLANATIONS.get(status, error.detail)
        case Forbidden():
            return 403, _EXPLANATIONS[403]
    return 500, _EXPLANATIONS[500]
