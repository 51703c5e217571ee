"""Runs inside Blender: bakes occlusion to a colour attribute with Cycles, as an artist's script would.

Arguments after "--": MODEL SAMPLES PASSES OUT. Writes the rest pose's values to OUT as raw floats,
and prints the mean seconds of a pass. Pass n sets shape key n to 1.
"""

import array
import importlib
import sys
import time
from typing import Any


def main(model: str, samples: int, passes: int, out: str) -> None:
    bpy: Any = importlib.import_module("bpy")
    setattr(importlib.import_module("numpy"), "bool", bool)  # Blender 3.4's importer uses it.
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=model)
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.cycles.samples = samples
    scene.cycles.use_adaptive_sampling = False
    scene.cycles.use_denoising = False
    scene.world = bpy.data.worlds.new("world")
    scene.world.light_settings.distance = 1e4
    (head,) = (thing for thing in scene.objects if thing.type == "MESH")
    bpy.context.view_layer.objects.active = head
    head.select_set(True)
    colors = head.data.color_attributes
    colors.active_color = colors.new("occlusion", "FLOAT_COLOR", "POINT")

    seconds = 0.0
    for number, key in enumerate(head.data.shape_keys.key_blocks[:passes]):
        key.value = 1.0
        start = time.perf_counter()
        bpy.ops.object.bake(type="AO", target="VERTEX_COLORS")
        seconds += time.perf_counter() - start
        key.value = 0.0
        if number == 0:
            with open(out, "wb") as file:
                array.array("f", (one.color[0] for one in colors["occlusion"].data)).tofile(file)
    print("seconds a pass:", seconds / passes)


if __name__ == "__main__":
    words = sys.argv[sys.argv.index("--") + 1 :]
    main(words[0], int(words[1]), int(words[2]), words[3])
