"""The two wheels, in a container that has only Python."""

import platform
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest
from e2e.harness import ROOT
from system.containers import base_image, cached_build, call, docker

VERSION = (ROOT / "packaging/VERSION").read_text().strip()

SCRIPT = """
set -e
apt-get -qq update && apt-get -qq install --no-install-recommends python3-venv >/dev/null
if command -v cc; then exit 1; fi
python3 -m venv /env
/env/bin/pip install --quiet --no-index --find-links /wheels 'steer-mediator[client]'
cd /tmp
/env/bin/python -c "
import steer_client
with steer_client.Mediator.local() as mediator:
    print(round(mediator.create_run('sheriff:items=10', rounds=100).play()['tail']['objective'], 4))"
PATH=/env/bin:$PATH steer run sheriff:items=10 --rounds 100 --out result | grep -o '100% of plays'
"""


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """steer-mediator's, with the client's beside it."""
    folder = tmp_path_factory.mktemp("wheels")
    layout = {"SKBUILD_BUILD_DIR": "source/build", "SKBUILD_CMAKE_DEFINE": "STEER_WERROR=ON"}
    call(ROOT / "scripts/wheels", folder, env=cached_build(tempfile.gettempdir()) | layout)
    [built] = folder.glob("steer_mediator-*-py3-none-manylinux*.whl")
    return built


def test_both_wheels_have_the_projects_version(wheel):
    assert wheel.name.startswith(f"steer_mediator-{VERSION}-")
    assert (wheel.parent / f"steer_client-{VERSION}-py3-none-any.whl").exists()
    metadata = zipfile.Path(wheel, f"steer_mediator-{VERSION}.dist-info/METADATA").read_text()
    assert f"Requires-Dist: steer-client=={VERSION}; extra" in metadata


def test_the_wheel_runs_on_glibc_2_34(wheel):
    if int(platform.libc_ver()[1].split(".")[1]) > 36:
        pytest.skip("the libraries of a system newer than Debian 12 need a newer glibc")
    assert int(re.search(r"manylinux_2_(\d+)", wheel.name)[1]) <= 34, glibc_warning(wheel, "2.34")


def glibc_warning(wheel, aim):
    command = [sys.executable, ROOT / "packaging/wheel/check_glibc.py", wheel, aim]
    return subprocess.run(command, capture_output=True, text=True, check=True).stderr


def test_a_tag_that_is_not_reached_is_explained(wheel):
    needed = "2." + re.search(r"manylinux_2_(\d+)", wheel.name)[1]
    assert glibc_warning(wheel, needed) == ""
    warning = glibc_warning(wheel, "2.28")
    assert f"needs glibc {needed}, so pip will refuse it on a system with 2.28" in warning
    assert re.search(r"bin/mediatord uses \w+@GLIBC_2\.(29|[3-9]\d)", warning)


def test_the_wheel_has_each_licence_that_its_notices_refer_to(wheel):
    texts = {
        file.name: file.read_bytes() for file in zipfile.Path(wheel, "steer_mediator/licences/").iterdir()
    }
    packages = [line.split()[0] for line in texts["bundled"].decode().splitlines()[1:]]
    assert any("glpk" in package for package in packages)
    notices = b"".join(texts[f"{package}.copyright"] for package in packages).decode(errors="replace")
    common = Path("/usr/share/common-licenses").iterdir()
    named = {path for path in common if re.search(rf"{path}(?![-.]?\d)", notices)}
    assert {path.name for path in named} >= {"Apache-2.0", "GPL-3", "LGPL-2.1", "LGPL-3"}
    assert [path.name for path in named if texts.get(path.name) != path.read_bytes()] == []


def test_pip_sets_up_the_programs_build_from_a_checkout(tmp_path):
    """The fixture builds from an sdist. To save the time, this compiles and installs nothing."""
    settings = ["-Cbuild.targets=help", "-Cinstall.components=none"]
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--wheel-dir", tmp_path]
    call(sys.executable, "-m", "pip", "wheel", *options, *settings, ROOT / "packaging/wheel")
    [built] = tmp_path.glob(f"steer_mediator-{VERSION}-*.whl")
    assert zipfile.Path(built, "steer_mediator/__init__.py").exists()


def test_the_wheels_run_where_nothing_else_is_installed(wheel):
    # The image is of this machine's release, so it has the same Python.
    python = re.search(r"^Version: (\d+\.\d+)", call("apt-cache", "show", "python3"), re.MULTILINE)[1]
    options = ["--quiet", "--only-binary=:all:", "--python-version", python, "--dest", wheel.parent]
    call(sys.executable, "-m", "pip", "download", *options, "numpy")
    in_memory = [f"--tmpfs={folder}:exec" for folder in ("/env", "/var/lib/apt/lists", "/var/cache/apt")]
    with base_image() as image:
        volume = f"--volume={wheel.parent}:/wheels:ro"
        printed = docker("run", "--rm", *in_memory, volume, image, "sh", "-c", SCRIPT)
    assert printed.splitlines()[-2:] == ["9.0777", "100% of plays"]
