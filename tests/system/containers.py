"""Docker for tests, with no registry: a base image made by debootstrap from this machine's package source."""

import fcntl
import os
import platform
import shutil
import subprocess
import tempfile
import uuid
from contextlib import contextmanager
from pathlib import Path

import pytest
from e2e.harness import BUILD, environment

# Only a hang takes this long, even for a build.
BUILD_PATIENCE = 1800


def call(*command, status=0, env=None, **options):
    """Runs a command to its end, checks its exit status, and gives its output."""
    done = subprocess.run(
        list(map(str, command)),
        capture_output=True,
        text=True,
        timeout=BUILD_PATIENCE,
        env=environment(**(env or {})),
        check=False,
        **options,
    )
    assert done.returncode == status, done.stdout[-4000:] + done.stderr[-4000:]
    return done.stdout


def cached_build(folder):
    """Variables under which a copy of the source below `folder`, built in its own `build` with STEER_WERROR,
    finds in ccache what scripts/test has compiled."""
    if not shutil.which("ccache"):
        return {}
    return {"CC": "cc", "CMAKE_C_COMPILER_LAUNCHER": "ccache", "CCACHE_BASEDIR": folder, "CCACHE_DEPEND": 1}


def docker(*arguments, **options):
    return call("docker", *arguments, **options)


def docker_answers():
    program = shutil.which("docker")
    return program and subprocess.run([program, "info"], capture_output=True, check=False).returncode == 0


def package_source(suite):
    """Where apt gets this release's main packages."""
    query = [
        "apt-get",
        "indextargets",
        "--no-release-info",
        "--format",
        "$(REPO_URI) $(RELEASE) $(COMPONENT)",
    ]
    sources = [line.split() for line in call(*query).splitlines()]
    return next(source[0] for source in sources if source[1:] == [suite, "main"])


def make_root_archive(archive):
    suite = platform.freedesktop_os_release()["VERSION_CODENAME"]
    proxy = call("apt-config", "dump", "--no-empty", "Acquire::http::Proxy")
    env = {"http_proxy": proxy.split('"')[1]} if proxy.startswith('Acquire::http::Proxy "') else {}
    folder = Path(tempfile.mkdtemp())
    root = folder / "root"

    as_root = ["sudo", "--non-interactive", "--preserve-env"] if os.geteuid() else []
    try:
        for name, text in {
            "etc/apt/apt.conf.d/tests": f'{proxy}Acquire::Languages "none";\n',
            "etc/dpkg/dpkg.cfg.d/tests": "force-unsafe-io\n",
        }.items():
            (root / name).parent.mkdir(parents=True)
            (root / name).write_text(text)
        call(*as_root, "debootstrap", "--variant=minbase", suite, root, package_source(suite), env=env)
        call(*as_root, "tar", "-cf", folder / "root.tar", "-C", root, "--exclude=*.deb", ".")
        shutil.copyfile(folder / "root.tar", archive.with_suffix(".part"))
        archive.with_suffix(".part").rename(archive)
    finally:
        call(*as_root, "rm", "-rf", "--one-file-system", folder)


def root_archive():
    """A minimal system as a tar file. It is made once for all tests, and stays in the build folder."""
    archive = BUILD / "base-image.tar"
    with archive.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not archive.exists():
            make_root_archive(archive)
    return archive


@contextmanager
def base_image():
    """A new image's name. All that is made from it inherits its label, and is removed at the end."""
    if not docker_answers():
        pytest.skip("Docker does not answer")
    name = f"steer-test-{uuid.uuid4().hex[:12]}"
    made_here = f"label=steer.test={name}"
    docker("import", "--change", f"LABEL steer.test={name}", root_archive(), name)
    try:
        yield name
    finally:
        if containers := docker("ps", "--all", "--quiet", "--filter", made_here).split():
            docker("rm", "--force", *containers)
        docker("image", "prune", "--all", "--force", "--filter", made_here)
