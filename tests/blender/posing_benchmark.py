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
    """Of a pose, not counting the first, in which the add-on opens the bake."""
    times = []
    for amount in np.linspace(0.1, 0.6, POSES + 1):
        move(amount)
        bpy.context.view_layer.update()
        times.append(time.process_time())
    return (times[-1] - times[0]) / POSES


def measure(path, levels=0, props=0):
    bpy.ops.wm.read_homefile(use_empty=True)
    meshes = import_model(path)
    for thing in meshes:  # Custom normals would make Blender's own share several times larger.
        if hasattr(thing.data, "use_auto_smooth"):  # Before Blender 4.1.
            thing.data.use_auto_smooth = False
        else:
            bpy.context.view_layer.objects.active = thing
            bpy.ops.mesh.customdata_custom_splitnormals_clear()
    if levels:
        modifier = max(meshes, key=lambda thing: len(thing.data.loops)).modifiers.new("Subdivision", "SUBSURF")
        modifier.levels = modifier.render_levels = levels
    bake("BEST", "--rays 8")
    for _ in range(props):
        bpy.context.scene.collection.objects.link(bpy.data.objects.new("prop", bpy.data.meshes.new("prop")))
    bone = next(thing for thing in bpy.data.objects if thing.pose).pose.bones["head"]
    keys = [key for keys in bpy.data.shape_keys if (key := keys.key_blocks.get("jawOpen"))]

    def turn_bone(amount):
        bone.rotation_quaternion.x = amount

    def open_jaw(amount):
        for key in keys:
            key.value = amount

    def show_modifiers(shown):
        for modifier in [one for thing in meshes for one in thing.modifiers if one.name == "gloam"]:
            modifier.show_viewport = shown

    for move in (turn_bone, open_jaw):
        rounds = []
        for _ in range(3 if levels else 15):
            show_modifiers(True)
            baked = seconds(move)
            with without_addon():
                show_modifiers(False)
                rounds.append((baked, seconds(move)))
        baked, plain = np.median(rounds, axis=0)
        print(f"Posing {os.path.basename(path)}, {levels} levels, {props} props, {move.__name__}: "
              f"{1000 * plain:.1f} ms without it, {baked / plain:.2f} times that with the add-on")


measure("ogre.glb")
measure("ogre.glb", props=2000)
measure("ogre.glb", levels=1)
if assets := os.environ.get("GLOAM_TEST_ASSETS"):
    measure(f"{assets}/human.glb")
