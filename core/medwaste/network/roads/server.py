"""The user's own OSRM server. Requests go there alone: no proxy is used and no redirect followed."""

import base64
import http.client
import json
import math
import queue
import re
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Self
from urllib.parse import quote, unquote, urlsplit

from medwaste.errors import InputError
from medwaste.network.defaults import TIMEOUT_SECONDS
from medwaste.network.roads.router import Point, RefusalError, Router, RouterError

_PAUSES = (0.0, 0.5, 2.0)  # before each new attempt; a kept connection may simply have been closed
_LARGEST_ANSWER = 64 * 2**20
_BUSY = frozenset({429, 500, 502, 503, 504})


class ServerRouter(Router):
    """A router that asks an OSRM server. Use it in a `with` block, which closes its connections."""

    table_size = 100
    threads = 4

    def __init__(self, url: str, timeout: float = TIMEOUT_SECONDS) -> None:
        url = url.strip()
        try:
            parts = urlsplit(url if "://" in url else f"http://{url}")
            self._host, self._port = (parts.hostname or "").encode("idna").decode(), parts.port
            usable = parts.scheme in ("http", "https") and re.fullmatch(r"[\w.:%-]+", self._host)
        except ValueError:
            usable = False
        if not usable:
            raise InputError("The OSRM server's address must look like http://localhost:5000.")
        if not 0 < timeout < math.inf:
            raise InputError("The time-out must be a number of seconds above 0.")
        self._secure, self._timeout = parts.scheme == "https", timeout
        # People paste an example request as often as the server's root.
        self._root = quote(re.sub(r"/(route|table|nearest)/v1(/.*)?$", "", parts.path).rstrip("/"), "/%")
        self._name = f"The OSRM server at {parts.scheme}://{parts.netloc.rpartition('@')[2]}{self._root}"
        self._headers = {"User-Agent": "medwaste"}
        if parts.username:
            login = unquote(f"{parts.username}:{parts.password or ''}").encode()
            self._headers["Authorization"] = f"Basic {base64.b64encode(login).decode()}"
        self._idle: queue.SimpleQueue[http.client.HTTPConnection] = queue.SimpleQueue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while not self._idle.empty():
            self._idle.get().close()

    def ask(self, service: str, points: Sequence[Point], **options: Any) -> Any:
        query = "".join(f"&{name}={_option(name, value)}" for name, value in options.items())
        where = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)
        status, body = self._get(f"{self._root}/{service}/v1/driving/{where}?generate_hints=false{query}")
        if status == http.client.REQUEST_URI_TOO_LONG:
            raise RefusalError("TooBig")
        with suppress(ValueError, LookupError, TypeError, RecursionError):
            answer = json.loads(body)
            if answer["code"] == "Ok":
                return answer
            if re.fullmatch(r"[A-Za-z]{1,30}", answer["code"]):
                raise RefusalError(answer["code"])
        if status in (http.client.UNAUTHORIZED, http.client.FORBIDDEN):
            raise RouterError(
                f"{self._name} refuses access (HTTP {status}). Give a login as https://user:password@host."
            )
        if 300 <= status < 400:
            raise RouterError(f"{self._name} redirects elsewhere (HTTP {status}). Give the final address.")
        raise RouterError(f"{self._name} does not answer as OSRM does (HTTP {status}). Check the address.")

    def _get(self, path: str) -> tuple[int, bytes]:
        pauses = list(_PAUSES)
        while True:
            connection = self._connection(reuse=len(pauses) == len(_PAUSES))
            try:
                connection.request("GET", path, headers=self._headers)
                response = connection.getresponse()
                body = response.read(_LARGEST_ANSWER)
                if response.length:
                    raise http.client.IncompleteRead(b"")
                if response.status not in _BUSY:
                    self._idle.put(connection)
                    return response.status, body
                trouble = f"reports a fault of its own (HTTP {response.status})"
            except TimeoutError:
                trouble, pauses = f"gave no answer in {self._timeout:g} s", pauses[1:-1]  # one more try
            except OSError as error:
                trouble = f"cannot be reached ({error.strerror or 'the connection was closed'})"
            except http.client.HTTPException:
                trouble = "sent a broken answer"
            connection.close()
            if not pauses:
                raise RouterError(f"{self._name} {trouble}.")
            time.sleep(pauses.pop(0))

    def _connection(self, reuse: bool) -> http.client.HTTPConnection:
        if reuse:
            with suppress(queue.Empty):
                return self._idle.get_nowait()
        kind = http.client.HTTPSConnection if self._secure else http.client.HTTPConnection
        return kind(self._host, self._port or kind.default_port, timeout=self._timeout)


def _option(name: str, value: Any) -> str:
    separator = "," if name == "annotations" else ";"
    return separator.join(map(str, value)) if isinstance(value, list) else str(value)
