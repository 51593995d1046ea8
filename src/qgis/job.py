"""One run of an algorithm: its parameters, its scratch files and its calls of the command."""

from __future__ import annotations

import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import mkdtemp
from typing import Any, Dict, Sequence

from qgis.core import (QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeedback, QgsProperty)
from qgis.PyQt.QtCore import QVariant

from . import command

Values = Dict[str, Any]
Report = Dict[str, Any]


@dataclass
class Job:
    algorithm: QgsProcessingAlgorithm
    parameters: Values
    context: QgsProcessingContext
    feedback: QgsProcessingFeedback
    scratch: str  # a folder that goes when the job ends
    # Each input's file, and its layer there if that is known.
    input_files: list[tuple[str, str]] = field(default_factory=list)
    output_files: list[str] = field(default_factory=list)

    def get(self, kind: str, name: str) -> Any:
        """A parameter's value: get("Int", name) is Processing's parameterAsInt."""
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context)

    def text(self, name: str) -> str:
        """Empty if not set, or NULL. Processing's own conversions turn what they cannot read into
        0 or the default, so values go to the command as text."""
        value = self.parameters.get(name)
        if isinstance(value, QgsProperty):
            value, _ = value.value(self.context.expressionContext())
        if value is None or (isinstance(value, QVariant) and value.isNull()):
            return ""
        return str(self.get("String", name)).strip()

    def scratch_file(self, stem: str, extension: str) -> str:
        """Named after its layer, since the command's messages and reports show that name."""
        stem = "".join("_" if letter in '/\\|"' or letter < " " else letter for letter in stem)
        return os.path.join(mkdtemp(dir=self.scratch), f"{stem[:60] or 'layer'}.{extension}")

    def output_file(self, path: str, layer: str = "") -> str:
        """Refuses an input. The command does too, but of some inputs it sees only a copy."""
        for file, name in self.input_files if os.path.exists(path) else ():
            is_other_layer = layer and name and layer.lower() != name.lower()
            if os.path.samefile(path, file) and not is_other_layer:
                raise QgsProcessingException(f"{path}: it is an input; choose another output")
        self.output_files.append(path)
        return path

    def check_cancel(self) -> None:
        if self.feedback.isCanceled():
            raise QgsProcessingException("Cancelled")

    def for_user(self, error: str) -> str:
        """Without the folders of copies, which are gone by the time it is read."""
        error = re.sub(re.escape(self.scratch) + "/[^/]+/", "", error)
        if "--columns" in error and self.algorithm.parameterDefinition("HEIGHT_FIELD"):
            return f"{error}. In QGIS, load the file as a point layer and choose a Height field."
        return error

    def run(self, name: str, options: Sequence[str], operands: Sequence[str],
            reported_failure_is_result: bool = False) -> Report:
        report = Path(self.scratch_file("report", "json"))
        outcome = command.run([name, *options, f"--report={report}", "--overwrite",
                               "--progress=lines", "--", *operands], self.feedback)
        if outcome.error and not (reported_failure_is_result and report.exists()):
            raise QgsProcessingException(self.for_user(outcome.error))
        for line in outcome.summary.splitlines():
            self.feedback.pushConsoleInfo(line)
        if outcome.error:
            self.feedback.pushWarning(self.for_user(outcome.error))
        if not report.exists():
            raise QgsProcessingException(
                f"{command.find()} wrote no report; check that it is the tinsmith command")
        return dict(json.loads(report.read_text(encoding="utf-8", errors="replace")))
