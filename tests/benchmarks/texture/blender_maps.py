"""Runs inside Blender: bakes each material's occlusion map at rest with Cycles, as an artist would.

Arguments after "--": MODEL SIZE SAMPLES SEED FOLDER. It uses the last UV map, and prints the processor seconds of the bake.
"""

import importlib
import sys
import time
from typing import Any


def main(model: str, size: int, samples: int, seed: int, folder: str) -> None:
    bpy: Any = importlib.import_module("bpy")
    setattr(importlib.import_module("numpy"), "bool", bool)  # Blender 3.4's importer uses it.
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=model)
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.cycles.samples, scene.cycles.seed = samples, seed
    scene.cycles.use_adaptive_sampling = scene.cycles.use_denoising = False
    scene.world = bpy.data.worlds.new("world")
    scene.world.light_settings.distance = 1e4
    for block in [*scene.objects, *bpy.data.shape_keys]:
        block.animation_data_clear()
    for key in (key for keys in bpy.data.shape_keys for key in keys.key_blocks):
        key.value = 0
    for armature in bpy.data.armatures:
        armature.pose_position = "REST"
    for thing in scene.objects:
        thing.select_set(thing.type == "MESH")
        if thing.type == "MESH":
            bpy.context.view_layer.objects.active = thing
            thing.data.uv_layers.active = thing.data.uv_layers[-1]
            for corner in thing.data.uv_layers.active.data:  # Cycles leaves out what is in another tile.
                corner.uv.x %= 1
    bpy.ops.object.join()  # Or each object's margin would paint over the islands of the others.
    images = []
    for material in bpy.context.object.data.materials:
        nodes = material.node_tree.nodes
        nodes.active = nodes.new("ShaderNodeTexImage")
        nodes.active.image = bpy.data.images.new(f"{material.name}_occlusion", size, size, is_data=True)
        images.append(nodes.active.image)
    start = time.process_time()
    bpy.ops.object.bake(type="AO")
    print("seconds:", time.process_time() - start)
    for image in images:
        image.filepath_raw, image.file_format = f"{folder}/{image.name}.png", "PNG"
        image.save()


if __name__ == "__main__":
    words = sys.argv[sys.argv.index("--") + 1 :]
    main(words[0], int(words[1]), int(words[2]), int(words[3]), words[4])
