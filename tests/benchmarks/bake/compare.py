"""Times whole `gloam bake` commands beside other methods, and prints the tables of the docs."""

import argparse
import array
import importlib
import json
import math
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Sequence

ROOT = Path(__file__).resolve().parents[3]
PROGRAMS = ROOT / "build" / "bin"
WORK = ROOT / "build" / "benchmark"
ASSETS = Path(os.environ.get("GLOAM_TEST_ASSETS", ""))
HEAD_PASSES = 54
REFERENCE_RAYS = 1024
RAY_OFFSETS = (3e-6, 1e-5)


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


def run(*words: object) -> Run:
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in words], stdout=subprocess.PIPE, text=True) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        raise SystemExit(f"failed: {' '.join(map(str, words))}\n{output}")
    return Run(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6, output)


def tool(*words: object) -> str:
    return run(PROGRAMS / "bake_benchmark", *words).output


def floats(name: str) -> Sequence[float]:
    return array.array("f", (WORK / name).read_bytes())


def bake(model: Path, *flags: object, tries: int = 3) -> Run:
    """The fastest of some tries."""
    words = (PROGRAMS / "gloam", "bake", model, "-o", WORK / "baked.glb", *flags)
    return min((run(*words) for _ in range(tries)), key=lambda one: one.seconds)


def last_bake() -> Sequence[float]:
    tool("values", WORK / "baked.glb", WORK / "values")
    return floats("values")


def textbook(model: Path, rays: int = 256) -> float:
    """Seconds for tracing and BVH builds alone."""
    return float(tool("textbook", model, rays, WORK / "textbook"))


def errors(values: Sequence[float], truth: Sequence[float], passes: int) -> list[float]:
    """The RMS error of each of the passes in `values`."""
    size = len(values) // passes
    return [
        math.dist(values[start : start + size], truth[start : start + size]) / math.sqrt(size)
        for start in range(0, len(values), size)
    ]


def passes_of(model: Path) -> int:
    return 1 + len(json.loads(run(PROGRAMS / "gloam", "info", model, "--json").output)["targets"])


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def generate(vertices: int, moved: float) -> Path:
    path = WORK / f"generated-{vertices}.glb"
    tool("generate", vertices, moved, path)
    return path


def speed(models: Sequence[Path]) -> None:
    row("Model", "Textbook", "gloam", "Ratio", "`--exact`", "Ratio", "Two threads", "Memory",
        "Shortcut: worst RMS", "Worst vertex")  # fmt: skip
    for model in models:
        plain = textbook(model)
        exact = bake(model, "--exact", tries=1)
        exact_values = last_bake()
        one = bake(model, "--threads", 1)
        usual = bake(model)
        values = last_bake()
        row(model.name, f"{plain:.2f} s", f"{usual.seconds:.2f} s", f"{plain / usual.seconds:.1f}",
            f"{exact.seconds:.2f} s", f"{plain / exact.seconds:.1f}",
            f"{one.seconds / usual.seconds:.2f}", f"{usual.megabytes:.0f} MB",
            f"{max(errors(values, exact_values, passes_of(model))):.4f}",
            f"{max(abs(a - b) for a, b in zip(values, exact_values)):.3f}")  # fmt: skip


def characters() -> None:
    speed([ASSETS / "head.glb", ASSETS / "human.glb"])


def others() -> None:
    run(PROGRAMS / "gloam-ogre", WORK / "ogre.glb")
    speed([WORK / "ogre.glb", ASSETS / "robot" / "RobotExpressive.glb", generate(10_000, 1.5)])


def scale() -> None:
    row("Vertices", "Time", "Memory")
    for vertices in (180_000, 1_800_000):
        model = generate(vertices, 0.15)
        baked = bake(model, tries=1)
        row(f"{vertices:,}", f"{baked.seconds:.1f} s", f"{baked.megabytes:.0f} MB")
        model.unlink()


def lattice() -> None:
    """The independent reference knows no alpha, so here the truth is gloam's own, with many rays."""
    human = ASSETS / "human.glb"
    bake(human, "--exact", "--rays", 2048, "--seed", 1, tries=1)
    truth = last_bake()
    row("human.glb", "RMS over all passes", "Worst pass")
    for flags in (list[str](), ["--exact"]):
        bake(human, *flags, tries=1)
        each = errors(last_bake(), truth, passes_of(human))
        overall = math.hypot(*each) / math.sqrt(len(each))
        row(" ".join(["gloam", *flags]), f"{overall:.5f}", f"{max(each):.5f}")


def blender(samples: int, passes: int) -> float:
    """Seconds for all passes, scaled from the first few."""
    script = Path(__file__).with_name("blender_bake.py")
    said = run("blender", "--background", "--python-exit-code", 1, "--python", script, "--",
               ASSETS / "head.glb", samples, passes, WORK / "blender").output  # fmt: skip
    return HEAD_PASSES * float(said.split("seconds a pass:")[1].split()[0])


def error() -> None:
    head = ASSETS / "head.glb"
    truths = []
    for offset in RAY_OFFSETS:
        tool("reference", head, REFERENCE_RAYS, offset, WORK / "reference")
        truths.append(floats("reference"))
    curves: dict[str, list[tuple[int, float, float]]] = {}
    heads = (f"{part}, offset {offset:g}" for offset in RAY_OFFSETS for part in ("Rest", "Worst target"))
    row("Method", "Rays", "Time", *heads)

    def add(method: str, rays: int, seconds: float, values: Sequence[float], passes: int) -> None:
        by_offset = [errors(values, truth, passes) for truth in truths]
        curves.setdefault(method, []).append((rays, seconds, by_offset[0][0]))
        cells = [(f"{each[0]:.4f}", f"{max(each[1:]):.4f}" if each[1:] else "") for each in by_offset]
        row(method, rays, f"{seconds:,.2f} s", *(cell for pair in cells for cell in pair))

    for rays in (64, 256):
        add("gloam", rays, bake(head, "--rays", rays).seconds, last_bake(), HEAD_PASSES)
    for rays in (64, 256):
        add("Textbook", rays, textbook(head, rays), floats("textbook"), HEAD_PASSES)
    for samples, passes in ((64, 1), (256, 3)):
        add("Blender", samples, blender(samples, passes), floats("blender"), 1)
    plot(curves, ROOT / "docs" / "images" / "error-against-time.png")


def plot(curves: dict[str, list[tuple[int, float, float]]], path: Path) -> None:
    pyplot: Any = importlib.import_module("matplotlib.pyplot")
    drawing, axes = pyplot.subplots(figsize=(7.5, 4), layout="constrained")
    for method, points in curves.items():
        _, seconds, rms = zip(*points)
        axes.loglog(seconds, rms, "o-", label=method)
        for rays, *place in points:
            axes.annotate(rays, place, xytext=(6, 4), textcoords="offset points", fontsize=8)
    axes.set(xlabel="seconds for the rest pose and 53 targets", ylabel="RMS error at rest",
             title="head.glb, by rays for each vertex")  # fmt: skip
    axes.set_yticks((0.001, 0.003, 0.01, 0.03), ("0.001", "0.003", "0.01", "0.03"))
    axes.xaxis.set_major_formatter("{x:,g}")
    axes.grid(alpha=0.3)
    axes.legend()
    drawing.savefig(path, dpi=120)


def fit() -> None:
    row("Model", "Point", "Area average", "Least squares", "Below point", "Time against point")
    binaries = (ASSETS / "khronos" / name / "glTF-Binary" / f"{name}.glb" for name in ("Fox", "CesiumMan"))
    for model in (ASSETS / "robot" / "RobotExpressive.glb", *binaries, Path("box")):
        average, point, point_time, area, area_time = map(float, tool("fit", model).split())
        row(model.stem, f"{point:.4f}", f"{average:.4f}", f"{area:.4f}", f"{1 - area / point:.0%}",
            f"{area_time / point_time:.1f}")  # fmt: skip


def main() -> None:
    tables: dict[str, Callable[[], None]] = {
        table.__name__: table for table in (characters, others, error, lattice, scale, fit)
    }
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("table", nargs="*", help=f"any of: {', '.join(tables)} (default: all)")
    chosen = parser.parse_args().table or list(tables)
    if not set(chosen) <= set(tables):
        parser.error(f"choose from: {', '.join(tables)}")
    if not (ASSETS / "head.glb").exists():
        parser.error("set GLOAM_TEST_ASSETS to the folder of public test assets")
    WORK.mkdir(exist_ok=True)
    for name in chosen:
        print(f"\n{name}")
        tables[name]()


if __name__ == "__main__":
    main()
