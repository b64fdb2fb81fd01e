"""Which requests the server answers."""

import re
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from medwaste.errors import InputError

_REFUSAL = "medwaste does not answer to this host name. To allow it, start medwaste with --allow-host NAME."


def host_name(text: str) -> str:
    """The bare name in a name or an address, however it was copied from a browser."""
    name = _name_in(text if "//" in text else f"//[{text}]" if re.match(r"[^\[]*:.*:", text) else f"//{text}")
    if not re.fullmatch(r"[\w.:-]+", name):
        raise InputError(f"--allow-host needs one name, such as waste.example.org, not “{text}”.")
    return name if name.isascii() else name.encode("idna").decode()


class KnownHostsOnly:
    """Keeps other web pages from the planner's data: they can neither call the server nor frame it.

    Streamlit checks the Host of its WebSocket only, trusts a page on any port of this computer, and asks the
    internet for this machine's address before it refuses an Origin. `proxies` are the names under which the
    browser may see the dashboard while the Host header says another.
    """

    def __init__(self, app: ASGIApp, hosts: Collection[str], proxies: Collection[str]) -> None:
        self._app, self._hosts, self._proxies = app, hosts, proxies

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_unframeable(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).append("Content-Security-Policy", "frame-ancestors 'self'")
            await send(message)

        if scope["type"] == "lifespan" or self._allows(Headers(scope=scope)):
            await self._app(scope, receive, send_unframeable)
        elif scope["type"] == "websocket":
            await WebSocketClose(code=1008)(scope, receive, send)
        else:
            await PlainTextResponse(_REFUSAL, status_code=403)(scope, receive, send)

    def _allows(self, headers: Headers) -> bool:
        host, origin = headers.get("host", ""), headers.get("origin")
        own_page = origin in (None, f"http://{host}", f"https://{host}")
        return _name_in(f"//{host}") in self._hosts and (own_page or _name_in(origin or "") in self._proxies)


def _name_in(url: str) -> str:
    try:
        return (urlsplit(url).hostname or "").rstrip(".")
    except ValueError:
        return ""
