"""Runs the commands of the guides for curl, and compares what they print with what each page shows."""

import re
import subprocess

import pytest
from e2e.harness import PATIENCE, ROOT, environment


def rounded(text):
    """The page leaves out the noise in a number's last digits."""
    return re.sub(r"\d+\.\d+", lambda number: f"{float(number[0]):.9g}", text)


@pytest.mark.parametrize("page", ["curl.md", "turns.md"])
def test_the_page_shows_what_its_commands_print(daemon, page):
    blocks = re.findall(
        r"^```(\w+)\n(.*?)^```$", (ROOT / "docs/guides" / page).read_text(), re.MULTILINE | re.DOTALL
    )
    commands = "".join(text for language, text in blocks if language == "sh")
    shown = "".join(text for language, text in blocks if language != "sh")
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", commands],
        capture_output=True,
        text=True,
        env=environment(STEER_URL=daemon.url, no_proxy="*"),
        timeout=PATIENCE,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert rounded(done.stdout) == shown
    assert "finished" in shown
