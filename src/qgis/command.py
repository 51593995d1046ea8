"""Finds the tinsmith command and runs it, passing on its progress and its messages."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import threading
import time
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from tempfile import TemporaryFile
from typing import Iterable, Iterator

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

SETTING = "TINSMITH_COMMAND"
WHERE_TO_SET = "Settings > Options > Processing > Providers > Tinsmith"

POLL_SECONDS = 0.1
# A cancelled command gets this long to remove its unfinished files.
GRACE_SECONDS = 10

PROGRESS = re.compile(r"progress (\S+) ([01]\.\d+)")
MESSAGE = re.compile(r"tinsmith: (warning|error): (.*)")
# Each stage's label and its stretch of the bar. Any other stage gets WHOLE_JOB.
STAGES = {
    "read": ("Reading", 0, 5),
    "survey": ("Reading in tiles", 0, 3),
    "share": ("Sharing out the vertices", 3, 5),
    "select": ("Choosing vertices", 5, 65),
    "triangulate": ("Triangulating", 65, 70),
    "optimize": ("Flipping edges", 70, 80),
    "measure": ("Measuring the error", 80, 85),
    "write": ("Writing", 85, 100),
    "compare": ("Comparing", 0, 100),
}
WHOLE_JOB = (5, 85)


@dataclass(frozen=True)
class Outcome:
    summary: str
    error: str | None


def find() -> str:
    chosen: str | None = ProcessingConfig.getSetting(SETTING)
    if chosen:
        path = shutil.which(os.path.expanduser(chosen))
        if not path:
            raise QgsProcessingException(
                f"{chosen} is not a program. Correct or clear it in {WHERE_TO_SET}.")
        return path
    # A desktop launcher's PATH often lacks the user's own programs.
    path = shutil.which("tinsmith") or shutil.which(os.path.expanduser("~/.local/bin/tinsmith"))
    if not path:
        raise QgsProcessingException(
            "The tinsmith command was not found. To install it, run './run package' in Tinsmith's "
            "source folder, then 'sudo apt install ./dist/tinsmith_*.deb'. If you have it "
            f"already, put it on PATH or give its path in {WHERE_TO_SET}.")
    return path


class Relay:
    """Turns the command's stderr into feedback."""

    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self.feedback = feedback
        self.stages_seen: set[str] = set()
        self.error: str | None = None

    def take(self, line: str) -> None:
        progress, message = PROGRESS.fullmatch(line), MESSAGE.fullmatch(line)
        if progress:
            self.advance(progress[1], float(progress[2]))
        elif not message:
            self.feedback.pushConsoleInfo(line)
        elif message[1] == "warning":
            self.feedback.pushWarning(message[2])
        else:
            self.error = message[2]

    def advance(self, stage: str, fraction: float) -> None:
        label, start, end = STAGES.get(stage, (stage.capitalize(), *WHOLE_JOB))
        if stage not in self.stages_seen:
            self.stages_seen.add(stage)
            self.feedback.setProgressText(label)
        self.feedback.setProgress(max(self.feedback.progress(), start + fraction * (end - start)))


def lines_or_silence(stream: Iterable[str]) -> Iterator[str]:
    """The stream's lines, and an empty one whenever it is quiet, so that Cancel is noticed."""
    lines: SimpleQueue[str | None] = SimpleQueue()

    def read() -> None:
        try:
            for line in stream:
                lines.put(line.rstrip())
        finally:
            lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    while True:
        try:
            line = lines.get(timeout=POLL_SECONDS)
        except Empty:
            line = ""
        if line is None:
            return
        yield line


def follow(process: subprocess.Popen[str], relay: Relay) -> None:
    deadline = None
    try:
        for line in lines_or_silence(process.stderr or ()):
            if line:
                relay.take(line)
            if deadline is None and relay.feedback.isCanceled():
                process.terminate()
                deadline = time.monotonic() + GRACE_SECONDS
            elif deadline is not None and time.monotonic() > deadline:
                process.kill()
    except BaseException:
        process.terminate()
        raise


def run(arguments: list[str], feedback: QgsProcessingFeedback) -> Outcome:
    """`arguments` must ask for --progress=lines. Raises if the user cancels."""
    command = [find(), *arguments]
    feedback.pushCommandInfo(shlex.join(command))
    relay = Relay(feedback)
    with TemporaryFile("w+", encoding="utf-8", errors="replace") as summary:
        try:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=summary,
                                       stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
        except OSError as error:
            raise QgsProcessingException(f"{command[0]} cannot be run: {error.strerror}") from error
        with process:
            follow(process, relay)
        if feedback.isCanceled():
            raise QgsProcessingException("Cancelled")
        summary.seek(0)
        return Outcome(summary.read().rstrip(), failure(process.returncode, relay.error))


def failure(status: int, message: str | None) -> str | None:
    if status == 0:
        return None
    if status < 0:
        return f"tinsmith was stopped by signal {-status}; it may have run out of memory"
    return message or f"tinsmith failed with exit status {status}; the log has what it printed"
