"""What a run shows in Jupyter, and in a terminal."""

from __future__ import annotations

import html
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any


def is_watched() -> bool:
    return "ipykernel" in sys.modules or sys.stderr.isatty()


def show_progress(status: dict[str, Any]) -> None:
    """Writes over its own last line."""
    summary = status["summary"] or {"rounds": 0}
    ended = status["state"] in ("finished", "failed")
    line = f"{status['state']}: {summary['rounds']:,} of {status['settings']['rounds']:,} rounds"
    output = sys.stdout if "ipykernel" in sys.modules else sys.stderr
    print(f"\r{line:<48}", end="\n" * ended, file=output, flush=True)


def report_frame(write_report: Callable[[str], Path]) -> str:
    """The run's report in a frame, which keeps its scripts and styles from the notebook's."""
    with tempfile.TemporaryDirectory() as folder:
        page = html.escape(write_report(folder).read_text(encoding="utf-8"))
    frame = 'sandbox="allow-scripts allow-downloads" title="Report" style="width:100%;height:760px;border:0"'
    return f'<iframe {frame} srcdoc="{page}"></iframe>'
