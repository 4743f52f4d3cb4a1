"""The ways to install: the .deb in a clean container, a clone of a git URL, and the systemd units."""

import configparser
import json
import os
import re
import shlex
import shutil

import pytest
from e2e.harness import BUILD, ROOT, SANITIZED, Daemon
from system.containers import base_image, cached_build, call, docker

pytestmark = pytest.mark.skipif(SANITIZED, reason="a sanitized build is not installed")


def check_chicken(output):
    summary = json.loads(output)
    assert summary["optimum"] == pytest.approx(10.5)
    assert summary["tail"]["objective"] == pytest.approx(10.5, abs=1e-4)


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deb")
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder, umask=0o077)
    (made,) = folder.glob("steer_*.deb")
    return made


@pytest.fixture(scope="module")
def unpacked(deb):
    call("dpkg-deb", "--extract", deb, deb.parent / "root")
    return deb.parent / "root"


def test_the_deb_installs_runs_and_purges_in_a_clean_container(deb):
    with base_image() as image:
        container = docker("run", "--detach", image, "sleep", "infinity").strip()

        def shell(script, user="root"):
            return docker("exec", "--user", user, container, "sh", "-ec", script)

        shell("! dpkg-query --list 'libglpk*' 'libmicrohttpd*' 'libcurl*' 'libjansson*' 'libsodium*' gcc")
        docker("cp", deb, f"{container}:/tmp/steer.deb")
        shell("apt-get -qq update; apt-get -qq install --no-install-recommends /tmp/steer.deb")
        check_chicken(shell("steer run chicken --json --out /tmp/results", user="nobody"))
        shell("test -s /tmp/results/report.html")
        assert "libsteer.so.0" in shell("ldconfig -p")
        assert shell("dpkg --verify steer; find /etc/systemd -name 'mediatord*'") == ""

        shell("echo 'max_runs = 7' >>/etc/mediatord/mediatord.conf; dpkg --install /tmp/steer.deb")
        assert shell("tail -n 1 /etc/mediatord/mediatord.conf") == "max_runs = 7\n"

        shell("touch /etc/mediatord/operator-token; dpkg --purge steer")
        assert shell("find /etc /usr -name '*mediatord*' -o -name 'steer*' -o -name 'libsteer*'") == ""


def test_the_deb_has_its_files_where_the_system_looks(unpacked):
    assert files_under(unpacked) >= {
        "etc/mediatord/mediatord.conf",
        "usr/include/steer.h",
        "usr/lib/systemd/system/mediatord.service",
        "usr/share/doc/steer/copyright",
        "usr/share/doc/steer/docs/start/install.md",
        *(
            pattern.format(program)
            for program in ("steer", "mediatord")
            for pattern in (
                "usr/bin/{}",
                "usr/share/man/man1/{}.1.gz",
                "usr/share/bash-completion/completions/{}",
                "usr/share/zsh/vendor-completions/_{}",
            )
        ),
    }
    assert {path.stat().st_mode & 0o777 for path in unpacked.rglob("*")} == {0o644, 0o755}


def test_the_deb_has_the_projects_version_and_the_library_keeps_its_name(deb, unpacked):
    version = (ROOT / "packaging/VERSION").read_text().strip()
    assert call("dpkg-deb", "--field", deb, "Version").strip() == version
    assert [link.readlink().name for link in unpacked.rglob("libsteer.so.0")] == [f"libsteer.so.{version}"]


def test_the_copyright_file_names_all_that_the_programs_bundle(unpacked):
    notices = (unpacked / "usr/share/doc/steer/copyright").read_text()
    for program in "steer", "mediatord":
        holders = re.findall(rb"\* \(c\) [\d-]+ (.+)", (unpacked / "usr/bin" / program).read_bytes())
        assert b"Chart.js Contributors" in holders
        assert [holder for holder in holders if holder.decode() not in notices] == []


def test_a_clone_installed_to_a_prefix_outlives_its_source(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git repository")
    clone, prefix = tmp_path / "clone", tmp_path / "a prefix"
    call("git", "clone", "--depth", 1, ROOT.as_uri(), clone)
    env = cached_build(clone)
    call("cmake", "-S", clone, "-B", clone / "build", "-G", "Ninja", "-DSTEER_WERROR=ON", env=env)
    call("cmake", "--build", clone / "build", "--parallel", os.cpu_count(), env=env)
    call("cmake", "--install", clone / "build", "--prefix", prefix)
    shutil.rmtree(clone)
    steer = prefix / "bin/steer"
    check_chicken(call(steer, "run", "chicken", "--json", "--out", "results", cwd=tmp_path, env={"PATH": ""}))
    assert "chicken" in (tmp_path / "results/report.html").read_text()


def test_the_components_share_out_the_whole_install(tmp_path):
    def install(name, *flags):
        call("cmake", "--install", BUILD, "--prefix", tmp_path / name, *flags)
        return files_under(tmp_path / name)

    parts = {name: install(name, "--component", name) for name in ("programs", "library", "docs", "service")}
    assert sorted(file for part in parts.values() for file in part) == sorted(install("all"))
    assert {"bin/steer", "bin/mediatord", "share/man/man1/steer.1"} <= parts["programs"]
    assert "include/steer.h" in parts["library"]


def test_systemd_accepts_the_units_and_rates_the_daemon_safe(unpacked, tmp_path):
    for unit in (unpacked / "usr/lib/systemd/system").iterdir():
        text = unit.read_text().replace("ExecStart=mediatord", f"ExecStart={unpacked}/usr/bin/mediatord")
        (tmp_path / unit.name).write_text(text)
    # Unknown keys are only warned about, so any output is a failure.
    assert call("sh", "-c", "systemd-analyze verify --man=no ./*.service 2>&1", cwd=tmp_path) == ""
    rating = call("systemd-analyze", "security", "--offline=yes", tmp_path / "mediatord.service")
    assert float(re.search(r"Overall exposure level .*: ([\d.]+)", rating)[1]) <= 1.5


def start_command(unit):
    parser = configparser.ConfigParser(strict=False, interpolation=None)
    parser.read(unit)
    return shlex.split(parser["Service"]["ExecStart"].replace("\\\n", " "))


def test_the_units_commands_start_a_daemon_that_wants_the_token(unpacked, tmp_path):
    units = unpacked / "usr/lib/systemd/system"
    call(*start_command(units / "mediatord-token.service"), cwd=tmp_path)
    token = (tmp_path / "operator-token").read_text().strip()
    assert len(token) >= 32

    _, *flags = (
        word.replace("/etc/", f"{unpacked}/etc/")
        .replace("${CREDENTIALS_DIRECTORY}", str(tmp_path))
        .replace("${STATE_DIRECTORY}", str(tmp_path / "state"))
        for word in start_command(units / "mediatord.service")
    )
    with Daemon(*flags) as daemon:
        daemon.get("/v1/runs").expect(401)
        daemon.get("/v1/runs", token=token).expect(200)
    assert files_under(tmp_path / "state")
