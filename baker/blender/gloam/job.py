"""A bake in the background: a second Blender writes glTF, and the gloam program bakes it."""

import json
import subprocess
import tempfile
import threading
import time
from pathlib import Path
from typing import Optional

import bpy  # type: ignore[import]

from .character import Object

PREPARE = ("import importlib, sys; folder, package, work = sys.argv[-3:]; sys.path.insert(0, folder); "
           "importlib.import_module(package + '.prepare').main(work)")


def start_program(command: list[str], output: int = subprocess.PIPE) -> "subprocess.Popen[str]":
    """On Windows, without a console window."""
    return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT, encoding="utf-8",
                            errors="replace", creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))


class Job:
    """It starts when it is made. Only the constructor uses bpy, which other threads must not."""

    def __init__(self, program: list[str], meshes: list[Object], flags: list[str], output: Optional[Path]) -> None:
        """Without an `output`, it leaves layouts.npz and model.gloam in its folder, for a live bake."""
        self.stage = "Exporting"
        self.progress = 0.0
        self.warnings: list[str] = []
        self.error = ""
        self.cancelled = False
        self._started = time.monotonic()
        self._lock = threading.Lock()
        self._process: Optional["subprocess.Popen[str]"] = None
        self._temporary = tempfile.TemporaryDirectory(prefix="gloam-")
        self.folder = Path(self._temporary.name)

        uses_clips = any(flag in {"--best", "--joints", "--mixes"} for flag in flags)
        (self.folder / "request.json").write_text(json.dumps(
            {"meshes": [(thing.name, thing.library and thing.library.name) for thing in meshes],
             "live": output is None, "animations": output is not None or uses_clips}))
        copy = str(self.folder / "copy.blend")
        bpy.ops.wm.save_as_mainfile(filepath=copy, copy=True, compress=False)
        package = Path(__file__).parent
        # The copy's scripts and drivers may run only if they do here.
        trusted = bpy.context.preferences.filepaths.use_scripts_auto_execute and not bpy.app.autoexec_fail
        baked = str(output or self.folder / "baked.glb")
        self._steps = [
            ("Exporting", [bpy.app.binary_path, "--background", "--factory-startup", "-y" if trusted else "-Y", copy,
                           "--scene", bpy.context.scene.name, "--python-exit-code", "1", "--python-expr", PREPARE,
                           "--", str(package.parent), package.name, str(self.folder)]),
            ("Baking", [*program, "bake", str(self.folder / "model.glb"), "--progress", "-o", baked, *flags])]
        if output is None:
            self._steps.append(("Loading", [*program, "export", baked, "-o", str(self.folder / "model.gloam")]))
        self._thread = threading.Thread(target=self._run_steps, daemon=True)
        self._thread.start()

    def seconds(self) -> float:
        return time.monotonic() - self._started

    def is_running(self) -> bool:
        return self._thread.is_alive()

    def wait(self) -> None:
        self._thread.join()

    def cancel(self) -> None:
        with self._lock:
            self.cancelled = True
            if self._process:
                self._process.terminate()

    def close(self) -> None:
        self.wait()
        self._temporary.cleanup()

    def _run_steps(self) -> None:
        try:
            for self.stage, command in self._steps:
                with self._lock:
                    if self.cancelled or self.error:
                        return
                    self._process = start_program(command)
                self._follow(self._process)
        except OSError as error:
            self.error = f"{self.stage} failed: {error}"

    def _follow(self, process: "subprocess.Popen[str]") -> None:
        cause = ""
        with process:
            for line in process.stdout or ():
                kind, _, text = line.strip().partition(": ")
                if kind == "progress":
                    self.progress = float(text)
                elif kind == "warning":
                    self.warnings.append(text)
                elif kind == "error" or (kind.endswith("Error") and kind != "Error"):  # The second is Python's.
                    cause = text.removeprefix(f"{self.folder / 'model.glb'}: ")
        if process.returncode != 0:
            self.error = f"{self.stage} failed: {cause or f'exit status {process.returncode}'}"
