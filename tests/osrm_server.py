"""A real OSRM server on loopback, with its car profile, from the extra `osrm`."""

import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

OSRM = find_spec("osrm")


def _program(name):
    return Path(OSRM.origin).parent / "bin" / f"osrm-{name}"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def prepare_map(extract, folder):
    """Make OSRM's routing data in `folder`, for the multi-level algorithm."""
    copy = shutil.copyfile(extract, folder / ("map.osm.pbf" if extract.suffix == ".pbf" else "map.osm"))
    profile, prepared = Path(OSRM.origin).parent / "share" / "profiles" / "car.lua", folder / "map.osrm"
    for tool, *arguments in (
        ("extract", "-p", profile, copy),
        ("partition", prepared),
        ("customize", prepared),
    ):
        subprocess.run([_program(tool), "-l", "ERROR", *arguments], check=True, stdout=subprocess.DEVNULL)
    return prepared


@contextmanager
def osrm_routed(prepared, *options):
    """Yields the server's address and its process."""
    port = free_port()
    command = [
        _program("routed"),
        "-a",
        "MLD",
        "-i",
        "127.0.0.1",
        "-p",
        str(port),
        "-t",
        "1",
        *options,
        prepared,
    ]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.02)
            yield f"http://127.0.0.1:{port}", process
        finally:
            process.kill()
