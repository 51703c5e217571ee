"""The figures of docs/texture.md.

Usage: GLOAM_TEST_ASSETS=FOLDER python3 tests/benchmarks/texture/run.py WORK_FOLDER [stock|draft|best]...
with gloam and blender on the PATH. It needs NumPy and Pillow.
"""

import importlib
import json
import os
import resource
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

HERE = Path(__file__).resolve().parent
DRAFT_SIZE, BEST_SIZE, BLENDER_SAMPLES = 512, 1024, 64


@dataclass
class Model:
    path: Path
    uv_set: int
    rest: tuple[str, ...]  # The flags of gloam verify for the rest pose,
    unseen: list[tuple[str, ...]]  # and for each kind of random pose.
    material: str = ""  # The only one that is measured.


def run(*words: object) -> tuple[str, float]:
    """What it prints, and its processor seconds."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    out = subprocess.run(list(map(str, words)), check=True, capture_output=True, text=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return out, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def blender(script: str, *words: object) -> str:
    return run("blender", "--background", "--python-exit-code", 1, "--python", HERE / script, "--", *words)[0]


def errors(model: Model, baked: Path, poses: tuple[str, ...]) -> dict[str, float]:
    rays = 512 if poses == model.rest else 64  # The errors at rest are far below the noise of few rays.
    report = json.loads(run("gloam", "verify", baked, "--json", "--rays", rays, *poses)[0])
    if model.material:
        return next(one for one in report["maps"] if one["material"] == model.material)
    return {name: one["rms"] for name, one in report["methods"].items()}


def noise_of(work: Path, baker: str) -> float:
    """From the maps of two seeds, over the texels that are neither hidden nor empty in Blender's."""
    image: Any = importlib.import_module("PIL.Image")

    def texels(folder: str, name: str) -> Any:
        return np.asarray(image.open(work / folder / name).convert("L")) / 255

    squares = [((texels(f"{baker}0", name) - texels(f"{baker}1", name)) ** 2)[texels("blender0", name) > 0.1]
               for name in os.listdir(work / "blender0")]
    return float(np.sqrt(np.concatenate(squares).mean() / 2))


def compare_with_blender(model: Model, work: Path) -> None:
    baked, seconds = work / "draft.glb", {"gloam": 0.0, "blender": 0.0}
    for seed in (1, 0):
        seconds["gloam"] += run("gloam", "bake", model.path, "--texture", DRAFT_SIZE, "--uv-set", model.uv_set,
                                "--seed", seed, "-o", baked)[1] / 2
        run("gloam", "maps", baked, work / f"gloam{seed}", "--force")
        out = blender("blender_maps.py", model.path, DRAFT_SIZE, BLENDER_SAMPLES, seed, work / f"blender{seed}")
        seconds["blender"] += float(out.split("seconds:")[1].split()[0]) / 2
    run("gloam", "maps", baked, work / "blender0", "--painted", "-o", work / "blender.glb")
    for baker, file in (("gloam", baked), ("blender", work / "blender.glb")):
        shown = ", ".join(f"{errors(model, file, poses)['texture']:.4f}" for poses in model.unseen)
        print(f"{model.path.name}, {baker}: {seconds[baker]:.1f} s, noise {noise_of(work, baker):.4f}, error {shown}")


def compare_with_vertices(model: Model, work: Path, name: str, *flags: object) -> None:
    baked = work / f"{name}.glb"
    seconds = run("gloam", "bake", model.path, *flags, "--uv-set", model.uv_set, "-o", baked)[1]
    for poses in (model.rest, *model.unseen):
        found = errors(model, baked, poses)
        print(f"{model.path.name}, {name} in {seconds:.0f} s, {' '.join(poses)}: vertices {found['vertices']:.4f}, "
              f"with the maps {found['stored']:.4f}, ratio {found['stored'] / found['vertices']:.2f}")


def main(folder: str, *tables: str) -> None:
    assets, work = Path(os.environ["GLOAM_TEST_ASSETS"]), Path(folder).resolve()
    work.mkdir(parents=True, exist_ok=True)
    if not (work / "knight.glb").exists():
        blender("unwrap.py", assets / "knight/Knight.glb", work / "knight.glb")
    closed, mixes, skeleton = ("--weights", "jawOpen=0"), ("--active", "1-5"), ("--skeleton",)
    for table in tables or ("stock", "draft", "best"):
        for model in (Model(work / "knight.glb", 1, ("--joint", "head=0,0,0"), [skeleton]),
                      Model(assets / "human.glb", 0, closed, [mixes, skeleton]),
                      Model(assets / "head.glb", 0, closed, [mixes], "Face")):
            (own := work / model.path.stem).mkdir(exist_ok=True)
            if table == "stock":
                compare_with_blender(model, own)
            elif table == "draft":
                compare_with_vertices(model, own, table, "--texture", DRAFT_SIZE)
            else:
                compare_with_vertices(model, own, table, "--best", "--texture", BEST_SIZE)


if __name__ == "__main__":
    main(*sys.argv[1:])
