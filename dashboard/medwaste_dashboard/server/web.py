"""The web server, and the worker that lives exactly as long as it does."""

import asyncio
import errno
import importlib
import signal
import socket
import sys
import threading
import tomllib
import webbrowser
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

import streamlit as st
from starlette.middleware import Middleware
from starlette.routing import Mount
from starlette.staticfiles import StaticFiles

from medwaste.errors import InputError, MedwasteError
from medwaste.home import home
from medwaste.reading.limits import MAX_FILE_MB
from medwaste_dashboard.components import messages
from medwaste_dashboard.jobs.queue import JobQueue
from medwaste_dashboard.jobs.standard_input import take_standard_input
from medwaste_dashboard.resources import ASSETS, STREAMLIT_CONFIG
from medwaste_dashboard.server.hosts import KnownHostsOnly, host_name
from medwaste_dashboard.state import server_state

_USUAL_PORTS = range(8501, 8521)
_EVERY_ADDRESS = ("0.0.0.0", "::")
# Python's thread switch interval while the libraries load. At the usual 5 ms, each of the browser's files
# waits many times for the importing thread: on two busy cores, 20 files took 2.3 s, against 1.8 s with this.
_SWITCH_S = 0.0005


def free_port(address: str, wanted: int | None) -> int:
    """The wanted port, or else the first free one from 8501. Raises InputError if it cannot be used."""
    if wanted is not None and not 0 < wanted < 65536:
        raise InputError(f"The port must be from 1 to 65535, not {wanted}.")
    for port in [wanted] if wanted else _USUAL_PORTS:
        try:
            socket.create_server(
                (address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET
            ).close()
        except OSError as error:
            if error.errno not in (errno.EADDRINUSE, errno.EACCES):
                raise InputError(
                    f"medwaste cannot listen on {address}: it is no address of this computer."
                ) from error
        else:
            return port
    raise InputError(
        f"Port {wanted or _USUAL_PORTS[0]} is in use or reserved. If medwaste is already running, open "
        f"http://localhost:{wanted or _USUAL_PORTS[0]}; otherwise choose another with --port."
    )


def serve(
    address: str,
    port: int,
    *,
    more_hosts: Sequence[str],
    path: str,
    open_browser: bool,
    street_tiles: bool,
    until_stdin_closes: bool,
) -> None:
    """Runs the server and its worker until Ctrl-C or a signal to end."""
    config = _flattened(tomllib.loads(STREAMLIT_CONFIG.read_text(encoding="utf-8")))
    loopback = config["server.allowedHosts"]
    proxies = [host_name(name) for name in more_hosts]
    hosts = [*loopback, *proxies, *([] if address in _EVERY_ADDRESS else [address.lower()])]
    config |= {
        "server.address": address,
        "server.port": port,
        "server.allowedHosts": hosts,
        "server.corsAllowedOrigins": [f"http://{_in_url(host)}" for host in proxies],
        "server.maxUploadSize": MAX_FILE_MB,
        "logger.hideWelcomeMessage": True,
    }
    name = "localhost" if address in ("127.0.0.1", *_EVERY_ADDRESS) else address
    url = f"http://{_in_url(name)}:{port}/{path}"
    parent = take_standard_input() if until_stdin_closes else None

    @asynccontextmanager
    async def lifespan(_: object) -> AsyncIterator[None]:
        state = server_state.ServerState(JobQueue(home()), street_tiles)
        server_state.begin(state)
        preparing = threading.Thread(target=_get_ready, args=[state.ready], daemon=True)
        preparing.start()
        if parent:
            threading.Thread(target=_end_with, args=[parent], daemon=True).start()
        if address not in loopback:
            print("There is no login: anyone who can reach this address can read and change all saved work.")
        print(f"medwaste is at {url}  (Ctrl-C stops it)", flush=True)
        if open_browser:
            threading.Timer(0.2, webbrowser.open, [url]).start()
        yield
        await asyncio.to_thread(state.jobs.close)
        await asyncio.to_thread(preparing.join)
        _back_up()

    st.App(
        Path(__file__).with_name("app.py"),
        lifespan=lifespan,
        routes=[Mount(f"/{server_state.ASSETS_ROUTE}", StaticFiles(directory=ASSETS))],
        middleware=[Middleware(KnownHostsOnly, hosts=hosts, proxies=proxies)],
        on_script_error=_explain,
    ).run(config=config)


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _flattened(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Streamlit's config under dotted names. It is passed in, since it does not lie beside the script."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        flat |= _flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return flat


def _get_ready(ready: threading.Event) -> None:
    """Loads the large libraries while the browser loads."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_S)
    try:
        for module in ("state.intake", "pages.shell", "pages.plans.page"):
            importlib.import_module(f"medwaste_dashboard.{module}")
    finally:
        ready.set()
    sys.setswitchinterval(usual)
    _back_up()


def _back_up() -> None:
    from medwaste_dashboard.store import Store
    from medwaste_dashboard.store.transfer import back_up

    back_up(Store())


def _end_with(pipe: BinaryIO) -> None:
    with suppress(OSError):
        while pipe.read(1024):
            pass
    signal.raise_signal(signal.SIGTERM)


def _explain(error: Exception) -> bool:
    """An error written for the user shows as a message, from a callback or a fragment too."""
    if isinstance(error, MedwasteError):
        messages.error(error)
        st.button("Go on")  # after a failed callback, nothing else is on the page
    return isinstance(error, MedwasteError)
