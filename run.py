"""Set up `.venv` with the tested versions, then run medwaste. It needs only Python 3.11 or later.

python3 run.py [ARGUMENTS]        as `medwaste [ARGUMENTS]`; with none, the dashboard
python3 run.py test [ARGUMENTS]   the tests; the arguments go to pytest
python3 run.py lint               ruff, the order of imports, and mypy
"""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
SITE_PACKAGES = "Lib/site-packages" if os.name == "nt" else "lib/*/site-packages"
TO_RUN, TO_DEVELOP = (), ("test", "lint")
WHERE_POSSIBLE = {"gis": "Shapefile, GeoPackage and KML files", "raster": "GeoTIFF population grids"}
WHERE_POSSIBLE_TO_DEVELOP = WHERE_POSSIBLE | {"osrm": "the tests against a real OSRM server"}
# pip gives the cause of a failure only in words.
NO_WHEEL = re.compile(r"(?:No matching distribution found for|The user requested \(constraint\)) ([\w.-]+)")
NO_CONNECTION = re.compile(r"Retrying \(|Could not fetch URL|install(?:ing)? build dependencies did not")
COMPILE = "from medwaste.solving import warm_up; warm_up('boalns'); warm_up('boalns-paper')"


def python(*arguments: str) -> None:
    subprocess.run([PYTHON, *arguments], cwd=ROOT, check=True)


class NoWheelError(Exception):
    """No usable release of the package that it names is built for this Python and system."""


def pip_install(*wanted: str) -> None:
    """At the pinned versions. Where a pin has no wheel, the bounds in pyproject.toml choose a release."""
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pins = VENV / "pins.txt"
    while True:
        pins.write_text("\n".join(lines), encoding="utf-8")
        command = [PYTHON, "-m", "pip", "install", "--only-binary=:all:", "-c", pins, *wanted]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
        if not done.returncode:
            return
        said = done.stdout + done.stderr
        lacking = None if NO_CONNECTION.search(said) else NO_WHEEL.search(said)
        if not lacking:
            print(*said.splitlines()[-20:], sep="\n", file=sys.stderr)
            raise subprocess.CalledProcessError(done.returncode, command)
        package = re.sub(r"[._]", "-", lacking[1].lower())
        others = [line for line in lines if not line.startswith(f"{package}==")]
        if others == lines:
            raise NoWheelError(package)
        lines = others


def what_to_do(package: str, system: str) -> str:
    """For a package that cannot be installed on `system`, as `sysconfig.get_platform` names it."""
    if system in ("win-arm64", "win32"):
        advice = 'Install Python 3.13 from python.org with its "Windows installer (64-bit)"'
        advice += ", which Windows 11 on ARM runs too" if system == "win-arm64" else ""
    elif system.startswith("macosx"):
        advice = "Install Python 3.12 from python.org, on macOS 12 or later"
    else:
        advice = "Use a 64-bit Python from 3.11 to 3.14"
    return (
        f"medwaste needs the package {package}, which is not built for this Python on this system "
        f"({system}). {advice}. Then delete the folder {VENV}, and start run.py with that Python."
    )


def make_source_paths_relative() -> None:
    """Python before 3.13 may read the install's UTF-8 paths in the locale's encoding, and so miss `José`."""
    for file in VENV.glob(f"{SITE_PACKAGES}/*medwaste.pth"):
        paths = [file.parent / line for line in file.read_text(encoding="utf-8").splitlines() if line]
        file.write_text("".join(f"{os.path.relpath(path, file.parent)}\n" for path in paths), "utf-8")


def install_extra(extra: str, purpose: str) -> None:
    """On its own, so that one which this system lacks does not cost the others."""
    import tomllib  # not at the top, so that an older Python gets as far as being told so

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    try:
        pip_install(*project["optional-dependencies"][extra])
    except NoWheelError as package:
        print(f"Going on without {purpose}: {package} is not built for here.", file=sys.stderr)
    except subprocess.CalledProcessError:
        print(f"Going on without {purpose}; the lines above say why.", file=sys.stderr)


def install(extras: tuple[str, ...]) -> None:
    """Only the first time, and when the dependencies change, so that later starts need no internet."""
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamps = [
        VENV / f"installed-{hashlib.sha256(wanted + repr((ROOT, group)).encode()).hexdigest()[:16]}"
        for group in (extras, TO_DEVELOP)
    ]
    if PYTHON.exists() and any(stamp.exists() for stamp in stamps):
        return
    print(f"Installing into {VENV}. This takes a few minutes, once.", file=sys.stderr, flush=True)
    if not PYTHON.exists():
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
    elif subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode:
        python("-m", "ensurepip")  # uv makes environments without pip
    try:
        pip_install("-e", f".[{','.join(extras)}]" if extras else ".")
    finally:
        make_source_paths_relative()
    for extra, purpose in (WHERE_POSSIBLE_TO_DEVELOP if extras else WHERE_POSSIBLE).items():
        install_extra(extra, purpose)
    for stale in VENV.glob("installed-*"):
        stale.unlink()
    stamps[0].touch()


def become(*arguments: str) -> int:
    """Hand over to the environment's Python, which then is the one to hear Ctrl-C."""
    if os.name != "nt":
        os.execv(PYTHON, [PYTHON, *arguments])
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.run([PYTHON, *arguments]).returncode


def test(arguments: list[str]) -> int:
    install(TO_DEVELOP)
    if not any((os.environ.get("MEDWASTE_CHROMIUM"), *map(shutil.which, ("chromium", "chromium-browser")))):
        fetched = subprocess.run([PYTHON, "-m", "playwright", "install", "chromium"]).returncode == 0
        if not fetched:
            print("Chromium could not be installed, so the browser tests will be skipped.", file=sys.stderr)
    print("Compiling the search, if it has changed.", file=sys.stderr, flush=True)
    python("-c", COMPILE)
    os.chdir(ROOT)
    in_parallel = ("--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")
    return become("-m", "pytest", *in_parallel, "-m", "not long", *arguments)  # a later -m replaces this one


def lint() -> int:
    install(TO_DEVELOP)
    checks = (["ruff", "check"], ["ruff", "format", "--check"], ["lint-imports", "--no-logo"], ["mypy"])
    return max(subprocess.run([PYTHON.with_name(tool), *rest], cwd=ROOT).returncode for tool, *rest in checks)


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    if arguments == ["lint"]:
        return lint()
    install(TO_RUN)
    return become("-P", "-m", "medwaste", *arguments)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        print(f"medwaste needs Python 3.11 or later, and this is {sys.version.split()[0]}.", file=sys.stderr)
        sys.exit(2)
    try:
        sys.exit(main(sys.argv[1:]))
    except NoWheelError as package:
        print(what_to_do(str(package), sysconfig.get_platform()), file=sys.stderr)
        sys.exit(2)
    except subprocess.CalledProcessError:
        print("The set-up failed; the lines above say why. Run the command again to retry.", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
