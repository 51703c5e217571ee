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
RAY_OFFSET = 3e-6
RELEASE_1 = "afae704"


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    processor_seconds: float


def run(*words: object) -> Run:
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in words], stdout=subprocess.PIPE, text=True) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        raise SystemExit(f"failed: {' '.join(map(str, words))}\n{output}")
    return Run(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6, output, usage.ru_utime + usage.ru_stime)


def tool(*words: object) -> str:
    return run(PROGRAMS / "bake_benchmark", *words).output


def floats(name: str) -> Sequence[float]:
    return array.array("f", (WORK / name).read_bytes())


def bake(model: Path, *flags: object, tries: int = 3, program: Path = PROGRAMS / "gloam") -> Run:
    """The fastest of some tries."""
    words = (program, "bake", model, "-o", WORK / "baked.glb", *flags)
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


def release_1() -> Path:
    """Its command, built from the git history."""
    folder = WORK / "release-1"
    if not (folder / "build" / "bin" / "gloam").exists():
        run("git", "clone", "--quiet", ROOT, folder)
        run("git", "-C", folder, "checkout", "--quiet", RELEASE_1)
        run("cmake", "-S", folder, "--preset", "release")
        run("cmake", "--build", folder / "build", "--target", "gloam")
    return folder / "build" / "bin" / "gloam"


def visible_errors() -> list[float]:
    """Of the last bake: over the whole surface, and where the occlusion changes."""
    report = json.loads(run(PROGRAMS / "gloam", "verify", WORK / "baked.glb", "--visible", "--json").output)
    return [report["methods"]["stored"][part] for part in ("rms", "changed")]


def speed() -> None:
    """One run for both tables, since they share the bakes of head.glb."""
    head, low, human = (ASSETS / f"{name}.glb" for name in ("head", "head-low", "human"))
    robot = ASSETS / "robot" / "RobotExpressive.glb"
    # A model, the flags, and release 1's nearest flags.
    cases = [(head, "", ""), (human, "", ""), (head, "--fit visible", None), (head, "--best", "--mixes"),
             (low, "--best", "--mixes"), (human, "--clip crouch", "--clip crouch"),
             (robot, "--clip Walking", "--clip Walking"), (ASSETS / "knight" / "Knight.glb", "--joints", None)]  # fmt: skip
    points: dict[str, list[float]] = {}
    row("Model", "Flags", "Release 1", "Now", "Ratio", "Memory", "Two threads", "Serial", "16 cores", "64 cores")
    for model, flags, old_flags in cases:
        tries = 1 if flags else 5
        old = None if old_flags is None else bake(model, *old_flags.split(), tries=tries, program=release_1())
        one = bake(model, *flags.split(), "--threads", 1, tries=tries)
        two = bake(model, *flags.split(), "--threads", 2, tries=tries)
        serial = 2 * two.seconds - two.processor_seconds  # While one of the two cores is idle.
        row(model.name, flags, *((f"{old.seconds:.2f} s", f"{two.seconds:.2f} s", f"{old.seconds / two.seconds:.2f}")
                                 if old else ("", f"{two.seconds:.2f} s", "")),
            f"{two.megabytes:.0f} MB", f"{one.seconds / two.seconds:.2f}", f"{serial:.2f} s",
            *(f"{serial + (one.seconds - serial) / cores:.2f} s" for cores in (16, 64)))  # fmt: skip
        if model == head:
            points[f"gloam {flags}".strip()] = [two.seconds, *visible_errors()]
    # These compute what a plain bake does, with more noise, so its error is the least that they can have.
    points["Textbook"] = [textbook(head), *points["gloam"][1:]]
    points["Blender"] = [blender(256, 1), *points["gloam"][1:]]
    row("Method", "Time", "Whole surface", "Where it changes")
    for method, (seconds, whole, changed) in points.items():
        row(method, f"{seconds:,.1f} s", f"{whole:.4f}", f"{changed:.4f}")
    plot(points, ROOT / "docs" / "images" / "error-against-time.png")


def probing() -> None:
    run(PROGRAMS / "gloam-ogre", WORK / "ogre.glb")
    row("Model", "Time of `--exact`, in plain bakes", "RMS in the worst pass", "Worst vertex")
    for model in (ASSETS / "head.glb", ASSETS / "human.glb", WORK / "ogre.glb", generate(10_000, 1.5)):
        exact = bake(model, "--exact", tries=1)
        exact_values = last_bake()
        usual = bake(model, tries=1)
        values = last_bake()
        row(model.name, f"{exact.seconds / usual.seconds:.1f}",
            f"{max(errors(values, exact_values, passes_of(model))):.4f}",
            f"{max(abs(a - b) for a, b in zip(values, exact_values)):.3f}")  # fmt: skip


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
    tool("reference", head, REFERENCE_RAYS, RAY_OFFSET, WORK / "reference")
    truth = floats("reference")
    row("Method", "Rays", "RMS at rest", "Worst target")

    def add(method: str, rays: int, values: Sequence[float], passes: int) -> None:
        rest, *targets = errors(values, truth, passes)
        row(method, rays, f"{rest:.4f}", f"{max(targets):.4f}" if targets else "")

    for rays in (64, 256):
        bake(head, "--rays", rays, tries=1)
        add("gloam", rays, last_bake(), HEAD_PASSES)
        textbook(head, rays)
        add("Textbook", rays, floats("textbook"), HEAD_PASSES)
        blender(rays, 1)
        add("Blender", rays, floats("blender"), 1)


def plot(points: dict[str, list[float]], path: Path) -> None:
    pyplot: Any = importlib.import_module("matplotlib.pyplot")
    drawing, axes = pyplot.subplots(figsize=(7.5, 3.6), layout="constrained")
    for method, (seconds, _, changed) in points.items():
        own = method.startswith("gloam")
        axes.semilogx(seconds, changed, "o" if own else "^", color="C0" if own else "C1", markersize=9)
        axes.annotate(method if own else f"{method}, at best", (seconds, changed), xytext=(0, 9),
                      textcoords="offset points", horizontalalignment="center")  # fmt: skip
    axes.set(xlabel="seconds for the whole character", ylabel="visible error where it changes",
             title="head.glb in random mixes of its 53 targets", xlim=(1, 4000),
             ylim=(0, 1.2 * points["gloam"][2]))  # fmt: skip
    axes.xaxis.set_major_formatter("{x:,g}")
    axes.grid(alpha=0.3)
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
        table.__name__: table for table in (speed, probing, error, lattice, scale, fit)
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
