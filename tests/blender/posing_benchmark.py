"""The processor time of posing a baked character, with the add-on over that without. scripts/test-blender runs this."""

import os
import sys
import time

import bpy
import numpy as np

sys.path.append(os.path.dirname(__file__))
from support import bake, import_model, without_addon  # noqa: E402

POSES = 3


def seconds(move):
    start = time.process_time()
    for amount in np.linspace(0.1, 0.6, POSES):
        move(amount)
        bpy.context.view_layer.update()
    return (time.process_time() - start) / POSES


def measure(path, levels):
    bpy.ops.wm.read_homefile(use_empty=True)
    meshes = import_model(path)
    for thing in meshes:  # Custom normals would make Blender's own share several times larger.
        with bpy.context.temp_override(object=thing, mesh=thing.data):
            bpy.ops.mesh.customdata_custom_splitnormals_clear()
        if hasattr(thing.data, "use_auto_smooth"):
            thing.data.use_auto_smooth = False
    if levels:
        modifier = max(meshes, key=lambda thing: len(thing.data.loops)).modifiers.new("Subdivision", "SUBSURF")
        modifier.levels = modifier.render_levels = levels
    bake("BEST", "--rays 16")
    bone = next(thing for thing in bpy.data.objects if thing.pose).pose.bones["head"]
    keys = [key for keys in bpy.data.shape_keys if (key := keys.key_blocks.get("jawOpen"))]

    def turn_bone(amount):
        bone.rotation_quaternion.x = amount

    def open_jaw(amount):
        for key in keys:
            key.value = amount

    for move in (turn_bone, open_jaw):
        rounds = []
        for _ in range(7):
            baked = seconds(move)
            ours = [one for thing in meshes for one in thing.modifiers if one.name == "gloam"]
            with without_addon():
                for shown in (False, True):
                    for modifier in ours:
                        modifier.show_viewport = shown
                    if not shown:
                        bpy.context.view_layer.update()
                        rounds.append((baked, seconds(move)))
            bpy.context.view_layer.update()
        baked, plain = np.median(rounds, axis=0)
        print(f"Posing {os.path.basename(path)}, {levels} levels, {move.__name__}: {1000 * plain:.1f} ms without it, "
              f"{baked / plain:.2f} times that with the add-on")


measure("ogre.glb", 0)
measure("ogre.glb", 1)
if assets := os.environ.get("GLOAM_TEST_ASSETS"):
    measure(f"{assets}/human.glb", 0)
