"""For tests that run inside Blender, in a folder that holds gloam-blender.zip and ogre.glb."""

import contextlib
import csv
import importlib
import io
import shutil
import subprocess
import sys
import unittest
from pathlib import Path
from unittest import mock

import bpy
import numpy as np
from mathutils import kdtree


def install():
    """As a user would: as an extension from Blender 4.2, and as an add-on before."""
    archive = str(Path("gloam-blender.zip").absolute())
    if bpy.app.version >= (4, 2):
        bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
        return sys.modules["bl_ext.user_default.gloam"]
    bpy.ops.preferences.addon_install(filepath=archive)
    bpy.ops.preferences.addon_enable(module="gloam")
    return sys.modules["gloam"]


addon = install()
Model = importlib.import_module(f"{addon.__name__}.glb").Model
EEVEE = "BLENDER_EEVEE_NEXT" if (4, 2) <= bpy.app.version < (5, 0) else "BLENDER_EEVEE"


class InEmptyScene(unittest.TestCase):
    def setUp(self):
        bpy.ops.wm.read_homefile(use_empty=True)


@contextlib.contextmanager
def without_addon():
    addon.unregister()
    try:
        yield
    finally:
        addon.register()


def bake(quality="DRAFT", flags=""):
    """Also keeps the job's own baked file, as baked.glb."""
    close = addon.job.Job.close

    def keep_and_close(job):
        if not job.error:
            shutil.copy(job.folder / "baked.glb", "baked.glb")
        close(job)

    bpy.context.scene.gloam.flags = flags
    with mock.patch.object(addon.job.Job, "close", keep_and_close):
        assert bpy.ops.gloam.bake(quality=quality) == {"FINISHED"}


def report():
    """What the panel would say."""
    bpy.context.view_layer.update()
    return addon.panel.Report(bpy.context)


def problems():
    return " ".join(text for icon, text in report().after if icon == "FILE_REFRESH")


def run_tests(module):
    names = sys.argv[sys.argv.index("--") + 1:] if "--" in sys.argv else []
    assert unittest.main(module, argv=["blender", "-v", *names], exit=False).result.wasSuccessful()


def import_model(path):
    if "bool" not in vars(np):
        np.bool = bool  # The glTF importer of Debian 12's Blender needs an older NumPy.
    bpy.ops.import_scene.gltf(filepath=str(Path(path).absolute()), merge_vertices=True)
    for thing in [*bpy.data.objects, *bpy.data.shape_keys]:
        if thing.animation_data:
            thing.animation_data.action = None
    for thing in bpy.data.objects:
        for bone in thing.pose.bones if thing.pose else ():
            bone.matrix_basis.identity()
    set_keys({})
    return [thing for thing in bpy.context.selected_objects if thing.type == "MESH"]


def select(*objects):
    bpy.context.view_layer.update()
    for thing in bpy.context.view_layer.objects:
        thing.select_set(thing in objects)
    bpy.context.view_layer.objects.active = objects[0]


def set_keys(weights):
    for keys in bpy.data.shape_keys:
        for key in keys.key_blocks:
            key.value = weights.get(key.name, 0)


def read(items, field, width=1, kind=np.float32):
    array = np.empty((len(items), width), kind)
    items.foreach_get(field, array.ravel())
    return array if width > 1 else array.ravel()


def corners_of(thing):
    """The world position and the occlusion of each corner of the evaluated mesh."""
    evaluated = thing.evaluated_get(bpy.context.evaluated_depsgraph_get())
    mesh, matrix = evaluated.data, np.array(evaluated.matrix_world)
    positions = read(mesh.vertices, "co", 3)[read(mesh.loops, "vertex_index", kind=np.int32)]
    return positions @ matrix[:3, :3].T + matrix[:3, 3], read(mesh.attributes["gloam_occlusion"].data, "value")


def gloam(*words):
    return subprocess.run(["gloam", *map(str, words)], check=True, capture_output=True, text=True).stdout


def errors_against(meshes, baked, *pose):
    """For each corner, its difference from `gloam values` at the same place. It does not use the add-on's own mapping."""
    rows = list(csv.DictReader(io.StringIO(gloam("values", baked, *pose))))
    tree = kdtree.KDTree(len(rows))
    for index, row in enumerate(rows):
        tree.insert((float(row["x"]), -float(row["z"]), float(row["y"])), index)
    tree.balance()
    values = [float(row["occlusion"]) for row in rows]
    errors = []
    for thing in meshes:
        positions, occlusion = corners_of(thing)
        for *position, value in np.unique(np.column_stack([positions, occlusion]), axis=0):
            distance = tree.find(position)[2]
            assert distance < 2e-3, f"{thing.name} is posed differently, by {distance}"
            errors.append(min(abs(value - values[index]) for _, index, _ in tree.find_range(position, 3 * distance + 2e-5)))
    return np.array(errors)
