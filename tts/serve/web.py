"""The HTTP routes: OpenAI's speech route, readings, voices, health and the page."""

import asyncio
import hmac
import logging
from collections.abc import Callable
from contextlib import aclosing
from pathlib import Path

from aiohttp import web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler

from tts.errors import InputError, SayYueError
from tts.serve import orders, replies, work
from tts.serve.orders import Order
from tts.serve.voices import LANGUAGES, Voices
from tts.serve.work import Refusal, Work
from tts.version import __version__

log = logging.getLogger("tts")

_PAGE = Path(__file__).with_name("page")
_PAGE_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; media-src blob:; img-src 'self' data:; "
    "connect-src 'self' blob:; base-uri 'none'; form-action 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}
_REFUSAL_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "1"}}


class Routes:
    def __init__(self, voices: Voices, shared: Work, api_key: str | None = None) -> None:
        self._voices, self._work, self._api_key = voices, shared, api_key

    def application(self) -> web.Application:
        app = web.Application(middlewares=[self._guard], client_max_size=self._work.max_bytes)
        app.on_response_prepare.append(_add_headers)
        app.router.add_post("/v1/audio/speech", self._speech)
        app.router.add_post("/v1/readings", self._readings)
        app.router.add_get("/v1/voices", self._list_voices)
        app.router.add_get("/v1/audio/voices", self._list_voices)
        app.router.add_get("/v1/models", _list_models)
        app.router.add_get("/health", self._health)
        for path in _PAGE.iterdir():
            if path.suffix in _PAGE_TYPES:
                app.router.add_get("/" + path.name.removesuffix("index.html"), _page_file(path))
        return app

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        """Check the key, and give every failure the shape that OpenAI's clients understand."""
        headers: dict[str, str] = {}
        try:
            if self._api_key and request.path.startswith("/v1/"):
                _check_key(request, self._api_key)
            return await handler(request)
        except web.HTTPException as error:
            headers = {name: value for name, value in error.headers.items() if name == "Allow"}
            message = f"{error.reason}: {request.method} {request.path[:80]}"
            refusal = Refusal(error.status, error.reason.lower().replace(" ", "_"), message)
        except Refusal as error:
            refusal = error
        except InputError as error:
            refusal = Refusal(400, "invalid_value", str(error), "input")
        except SayYueError as error:
            log.error("%s", error)  # it may name a file, which is no business of the client's
            refusal = Refusal(500, "server_error", "the server failed: its log has the cause")
        kind = "server_error" if refusal.status >= 500 else "invalid_request_error"
        body = {"message": str(refusal), "type": kind, "param": refusal.param, "code": refusal.code}
        headers |= _REFUSAL_HEADERS.get(refusal.status, {})
        return web.json_response({"error": body}, status=refusal.status, headers=headers)

    async def _speech(self, request: web.Request) -> web.StreamResponse:
        def reply(order: Order) -> tuple[str, replies.Job]:
            orders.check_format(order)
            media_type = orders.MEDIA_TYPES[order.response_format]
            return "text/event-stream" if order.events else media_type, replies.sound(order)

        return await self._serve(request, reply)

    async def _readings(self, request: web.Request) -> web.StreamResponse:
        return await self._serve(request, lambda o: ("application/json", replies.readings(o)))

    async def _serve(
        self, request: web.Request, reply: Callable[[Order], tuple[str, replies.Job]]
    ) -> web.StreamResponse:
        body = await self._body(request)
        response = web.StreamResponse()

        def job() -> replies.Job:
            response.content_type, steps = reply(orders.parse(body, self._voices, self._work))
            yield from steps

        with self._work.place():
            try:
                async with aclosing(self._work.steps(job())) as steps:
                    async for step in steps:
                        if isinstance(step, int):
                            response.content_length = step
                        elif step:
                            await response.prepare(request)
                            await asyncio.wait_for(response.write(step), work.WRITE_TIMEOUT_S)
            except (SayYueError, ConnectionError, TimeoutError) as error:
                if not response.prepared and isinstance(error, SayYueError):
                    raise
                if isinstance(error, SayYueError):
                    log.error("%s", error)
                if request.transport:
                    request.transport.abort()  # half a reply must not pass for a whole one
        return response

    async def _body(self, request: web.Request) -> bytes:
        limit = self._work.max_bytes
        too_large = Refusal(
            413, "request_too_large", f"the body is over the limit of {limit} bytes"
        )
        if (request.content_length or 0) > limit:
            raise too_large
        try:
            return await asyncio.wait_for(request.read(), work.READ_TIMEOUT_S)
        except web.HTTPRequestEntityTooLarge:
            raise too_large from None
        except TimeoutError:
            raise Refusal(408, "request_timeout", "the body did not arrive in time") from None
        except (web.RequestPayloadError, HttpProcessingError, ConnectionError):
            raise Refusal(400, "invalid_body", "the body is cut short or badly encoded") from None

    async def _list_voices(self, _: web.Request) -> web.Response:
        names = self._voices.names()
        listed = [{"id": name, "name": name, "languages": LANGUAGES} for name in names]
        return web.json_response({"default": names[0], "voices": listed})

    async def _health(self, _: web.Request) -> web.Response:
        return web.json_response(
            {
                "status": "ok",
                "version": __version__,
                "in_progress": self._work.in_progress,
                "max_requests": self._work.max_requests,
                "max_characters": self._work.max_characters,
            }
        )


def _check_key(request: web.Request, key: str) -> None:
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    sent, wanted = (text.encode(errors="surrogateescape") for text in (given.strip(), key))
    if scheme.lower() != "bearer" or not hmac.compare_digest(sent, wanted):
        message = "the API key is missing or wrong: send it as 'Authorization: Bearer KEY'"
        raise Refusal(401, "invalid_api_key", message)


async def _list_models(_: web.Request) -> web.Response:
    model = {"id": "say-yue", "object": "model", "created": 0, "owned_by": "say-yue"}
    return web.json_response({"object": "list", "data": [model]})


async def _add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


def _page_file(path: Path) -> Handler:
    content = path.read_text(encoding="utf-8")

    async def send(_: web.Request) -> web.Response:
        return web.Response(text=content, content_type=_PAGE_TYPES[path.suffix])

    return send
