"""Runs inside Blender, with gloam on the PATH: unwraps a model with the add-on, and exports it with a rough bake.

Arguments after "--": MODEL OUT.glb
"""

import importlib
import sys
from pathlib import Path
from typing import Any


def main(model: str, out: str) -> None:
    bpy: Any = importlib.import_module("bpy")
    setattr(importlib.import_module("numpy"), "bool", bool)  # Blender 3.4's importer uses it.
    bpy.ops.wm.read_factory_settings(use_empty=True)
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "baker/blender"))
    importlib.import_module("gloam").register()
    bpy.ops.import_scene.gltf(filepath=model, merge_vertices=True)
    for thing in bpy.data.objects:
        if thing.animation_data:
            thing.animation_data.action = None
        for bone in thing.pose.bones if thing.pose else ():
            bone.matrix_basis.identity()
    bpy.ops.gloam.unwrap()
    bpy.ops.gloam.export(engine="THREE", quality="DRAFT", filepath=out)


if __name__ == "__main__":
    main(*sys.argv[sys.argv.index("--") + 1 :])
