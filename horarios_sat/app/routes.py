"""The requests that the page makes. None of them takes a path on disk.

A request may name the file and the proposal that it means, in the fields `work` and `proposal`,
with the values that `screen` last gave. One that is stale gets status 409 and a message.
"""

import asyncio
import json
import re
from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from pathlib import Path
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route

from horarios_sat.app import actions, opening, screen
from horarios_sat.app.downloads import download
from horarios_sat.app.panels import PANELS
from horarios_sat.app.places import TIMETABLE
from horarios_sat.app.slots import slots
from horarios_sat.app.state import AppState
from horarios_sat.app.views import ViewChoice
from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.publish.drawing import TEMPLATES

Query = Mapping[str, str]
Handler = Callable[[AppState, Query, bytes], Response]

_PAGE_STYLES = TEMPLATES.glob("*.css")
_STATIC = [*_PAGE_STYLES, *(Path(__file__).parent / "static").rglob("*.*")]
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def _shell(app: AppState, _: Query, __: bytes) -> Response:
    """It takes no lock, so that the page can show the progress of a file that is being read."""
    # Another running app may have stored work since.
    app.store.refresh()
    return HTMLResponse(screen.shell(app))


def _progress(app: AppState, _: Query, __: bytes) -> Response:
    reading = app.reading
    return JSONResponse(reading._asdict() if reading else None)


def _static(path: Path, *_: object) -> Response:
    return Response(path.read_bytes(), media_type=_TYPES[path.suffix])


def _screen(app: AppState, query: Query, _: bytes) -> Response:
    choice = ViewChoice(
        query.get("view", ""),
        query.get("query", ""),
        int(query.get("page", 0)),
        query.get("place") or TIMETABLE,
        query.get("department", ""),
    )
    with app.lock:
        return JSONResponse(screen.screen(app, choice, query.get("shown", ""), query.get("work")))


def _open(app: AppState, query: Query, data: bytes) -> Response:
    # Only the last part of a path is kept, without control characters.
    name = re.sub(r".*[/\\]|[\x00-\x1f]", "", query["name"], flags=re.DOTALL)[-200:]
    with app.changing("error"):
        if len(data) > sizes.MAX_FILE_BYTES:
            most = sizes.MAX_FILE_BYTES // 10**6
            raise InputError(tr("{path}: larger than the limit of {most} MB", path=name, most=most))
        opening.open_file(app, name, data, query.get("work"), by_hand="by_hand" in query)
    return Response(status_code=413 if len(data) > sizes.MAX_FILE_BYTES else 204)


def _act(app: AppState, _: Query, data: bytes) -> Response:
    actions.act(app, json.loads(data))
    return Response(status_code=204)


def _edit(app: AppState, _: Query, data: bytes) -> Response:
    return JSONResponse(actions.edit(app, json.loads(data)))


def _panel(app: AppState, query: Query, _: bytes) -> Response:
    with app.lock:
        app.require_current(query.get("work"))
        return JSONResponse(PANELS[query["panel"]].view(app.opened, query))


def _slots(app: AppState, query: Query, _: bytes) -> Response:
    with app.lock:
        actions.require_current(app, query)
        return JSONResponse(slots(app.opened, actions.lesson_in(query)))


def _download(app: AppState, query: Query, _: bytes) -> Response:
    with app.lock:
        actions.require_current(app, query)
        name, data = download(app.opened, query["ending"], query)
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    return Response(data, headers=headers, media_type="application/octet-stream")


async def _body_of(request: Request) -> bytes:
    """Keeps at most one byte more than a file may have, which shows that it is too large."""
    body = bytearray()
    # The rest is still received, or else the browser would not show our answer.
    async for chunk in request.stream():
        body += chunk[: max(0, sizes.MAX_FILE_BYTES + 1 - len(body))]
    return bytes(body)


def _endpoint(app: AppState, handler: Handler) -> Callable[[Request], Awaitable[Response]]:
    async def respond(request: Request) -> Response:
        try:
            body = await _body_of(request)
            return await run_in_threadpool(handler, app, request.query_params, body)
        except (ClientDisconnect, asyncio.CancelledError):
            # The browser broke the request off, or Ctrl-C is ending the app in the middle of it.
            return Response(status_code=400)
        except InputError as error:
            return PlainTextResponse(str(error), 409)
        except (LookupError, TypeError, ValueError):
            return PlainTextResponse(tr("The page sent a request that makes no sense."), 400)

    return respond


def application(app: AppState, token: str) -> Starlette:
    getters: dict[str, Handler] = {
        "": _shell,
        "screen": _screen,
        "progress": _progress,
        "slots": _slots,
        "panel": _panel,
        "download": _download,
    }
    getters |= {path.name: partial(_static, path) for path in _STATIC if path.suffix in _TYPES}
    routes = [Route(f"/{name}", _endpoint(app, each)) for name, each in getters.items()]
    for name, handler in (("open", _open), ("act", _act), ("edit", _edit)):
        routes.append(Route(f"/{name}", _endpoint(app, handler), methods=["POST"]))
    return Starlette(routes=[Mount(f"/{token}", routes=routes)])
