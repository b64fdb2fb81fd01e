"""The server from outside: its port, whom it answers, and how it ends."""

import io
import os
import signal
import socket
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection

import pandas as pd
import psutil
import pytest
from dashboard_driver import PATIENCE_S, App, Server, case_front, has_ended, unused_port, wait_for

from medwaste.errors import InputError
from medwaste_dashboard.server.hosts import host_name

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}


def answer(server, path="/", **headers):
    """The request goes to the test's own server, whatever its headers say."""
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=PATIENCE_S)) as connection:
        connection.request("GET", path, headers=headers)
        return connection.getresponse()


def statuses(server, **headers):
    """Of the page, and of the WebSocket that carries the planner's data."""
    return answer(server, **headers).status, answer(server, "/_stcore/stream", **UPGRADE, **headers).status


def medwaste(*arguments):
    command = [sys.executable, "-m", "medwaste", "--no-browser", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def test_it_listens_on_loopback_only(server):
    if sys.platform == "win32":  # the process that was started may be only a launcher
        sockets = [each for each in psutil.net_connections() if each.laddr.port == server.port]
    else:
        sockets = psutil.Process(server.process.pid).net_connections()
    assert [each.laddr for each in sockets if each.status == psutil.CONN_LISTEN] == [
        ("127.0.0.1", server.port)
    ]


def test_only_its_own_pages_are_answered(server):
    own = f"localhost:{server.port}"
    assert statuses(server, Host=own, Origin=f"http://{own}") == (200, 101)
    for host, origin in (
        ("other.invalid", "http://other.invalid"),
        ("localhost.other.invalid", "http://localhost.other.invalid"),
        ("[", "http://["),
        (own, "http://other.invalid"),
        (own, "http://localhost:1"),
        (own, "null"),
    ):
        assert statuses(server, Host=host, Origin=origin) == (403, 403), (host, origin)
    assert answer(server).getheader("Content-Security-Policy") == "frame-ancestors 'self'"


def test_a_proxy_is_answered_once_its_name_is_allowed(tmp_path):
    server = Server(tmp_path / "home", "--allow-host", "https://Waste.invalid:8443/").start()
    try:
        for host in ("waste.invalid:8443", "waste.invalid", f"127.0.0.1:{server.port}"):
            assert statuses(server, Host=host, Origin="https://waste.invalid:8443") == (200, 101)
        assert statuses(server, Host="other.invalid") == (403, 403)
    finally:
        server.stop()


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("PC-7", "pc-7"),
        ("pc-7:8501", "pc-7"),
        ("fd00::1", "fd00::1"),
        ("[fd00::1]:8501", "fd00::1"),
        ("http://müll.invalid./", "xn--mll-hoa.invalid"),
    ],
)
def test_a_host_is_read_however_it_is_written(given, name):
    assert host_name(given) == name


@pytest.mark.parametrize("given", ["", "*", "*.invalid", "a, b"])
def test_a_pattern_is_no_host(given):
    with pytest.raises(InputError, match="one name"):
        host_name(given)


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        command = medwaste("--port", port)
        output, _ = command.communicate(timeout=PATIENCE_S)
    assert command.returncode == 2
    assert f"Port {port} is in use" in output
    assert "Traceback" not in output


@pytest.mark.skipif(sys.platform == "win32", reason="these signals are POSIX's")
@pytest.mark.parametrize(("ending", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_however_the_command_ends_its_server_does_too(ending, status):
    port = unused_port()
    command = medwaste("--port", port)
    assert any(f"http://localhost:{port}/" in line for line in command.stdout)
    family = psutil.Process(command.pid).children(recursive=True)
    command.send_signal(getattr(signal, ending))
    output, _ = command.communicate(timeout=PATIENCE_S)
    assert (command.returncode, "Traceback" in output) == (status, False)
    assert family
    wait_for(lambda: all(map(has_ended, family)))


@pytest.mark.browser
def test_the_plain_command_starts_solves_exports_and_ends_with_its_family(browser):
    server = Server(os.environ["MEDWASTE_HOME"])
    with medwaste("--port", server.port) as command:
        try:
            assert any(f"http://localhost:{server.port}/" in line for line in command.stdout)
            with closing(App(browser, server)) as app:
                assert any("route" in feature for feature in app.open().drawn())
                app.open(case_front("fleet").scenario).solve()
                schedule = pd.read_csv(io.BytesIO(app.download("Schedule (CSV)")))
            family = psutil.Process(command.pid).children(recursive=True)
        finally:
            command.kill()
        assert "Traceback" not in command.communicate(timeout=PATIENCE_S)[0]
    visited = schedule.loc[schedule["kind"] == "facility", "id"]
    assert set(visited) == set(case_front("fleet").scenario.facilities)
    assert len(family) >= 2
    wait_for(lambda: all(map(has_ended, family)))
