"""run.py with real pip, on a tiny project whose packages lie in a folder."""

import os
import runpy
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[1] / "run.py"
ELSEWHERE = "py3-none-macosx_99_0_arm64"
PYPROJECT = """
[build-system]
requires = []
build-backend = "backend"
backend-path = ["."]
[project]
name = "medwaste"
optional-dependencies = {gis = ["shapes"], raster = ["grids"]}
"""
BACKEND = """
import shutil
def build_editable(folder, *_, **__):
    shutil.copy("medwaste-1-py3-none-any.whl", folder)
    return "medwaste-1-py3-none-any.whl"
build_wheel = build_editable
"""


def write_wheel(folder, name, version, tag="py3-none-any", needs="", files=None):
    about = f"{name}-{version}.dist-info"
    with zipfile.ZipFile(folder / f"{name}-{version}-{tag}.whl", "w") as wheel:
        wheel.writestr(
            f"{about}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{needs}"
        )
        wheel.writestr(f"{about}/WHEEL", f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}\n")
        wheel.writestr(f"{about}/RECORD", "")
        for path, text in (files or {f"{name}.py": f"version = {version}"}).items():
            wheel.writestr(path, text)


def test_it_names_a_missing_package_and_otherwise_installs_what_it_can(tmp_path):
    project, packages = tmp_path / "José Álvarez", tmp_path / "packages"
    (project / "core").mkdir(parents=True)
    packages.mkdir()
    shutil.copy(SCRIPT, project)
    (project / "pyproject.toml").write_text(PYPROJECT)
    (project / "backend.py").write_text(BACKEND)
    (project / "constraints.txt").write_text("grids==1\nmaps==3\nshapes==1\n")
    (project / "core" / "medwaste.py").write_text("import grids, maps; print(grids.version, maps.version)")
    source_paths = {"_medwaste.pth": str(project / "core")}  # in UTF-8, as hatchling writes them
    write_wheel(project, "medwaste", 1, needs="Requires-Dist: maps>=2\n", files=source_paths)
    for wheel in (("maps", 1), ("maps", 3, ELSEWHERE), ("shapes", 1, ELSEWHERE), ("grids", 1), ("grids", 2)):
        write_wheel(packages, *wheel)

    def run():
        offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": packages.as_uri(), "PIP_CONFIG_FILE": os.devnull}
        command = [sys.executable, project / "run.py"]
        return subprocess.run(command, env=os.environ | offline, capture_output=True, text=True)

    refused = run()
    assert refused.returncode == 2
    assert "needs the package maps, which is not built for this Python" in refused.stderr

    write_wheel(packages, "maps", 2)
    started = run()
    assert (started.returncode, started.stdout) == (0, "1 2\n"), started.stderr
    assert "shapes is not built for here" in started.stderr
    (paths,) = (project / ".venv").glob("[Ll]ib/**/_medwaste.pth")
    assert paths.read_bytes().isascii()
    assert run().stderr == ""


@pytest.mark.parametrize(
    ("system", "advice"),
    [("win-arm64", "Windows installer (64-bit)"), ("macosx-10.13-universal2", "Python 3.12")],
)
def test_the_advice_fits_the_system(system, advice):
    assert advice in runpy.run_path(SCRIPT)["what_to_do"]("numba", system)
