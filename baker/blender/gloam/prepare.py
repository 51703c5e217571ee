"""Runs in a second Blender, on a copy of the file, so it may change anything. Writes the character as glTF."""

import json
import math
from pathlib import Path
from typing import Any

import bpy  # type: ignore[import]
import numpy as np

from . import corners, nodes
from .character import Object, key_blocks, read_array, with_rig
from .evaluate import Array

SIMULATIONS = {"CLOTH", "SOFT_BODY"}


def warn(message: str) -> None:
    print(f"warning: {message}", flush=True)


def evaluated_mesh(thing: Object) -> Any:
    return thing.evaluated_get(bpy.context.evaluated_depsgraph_get()).data


def keeps_topology(thing: Object) -> bool:
    before, after = thing.data, evaluated_mesh(thing)
    old, new = (read_array(mesh.loops, "vertex_index", kind=np.int32) for mesh in (before, after))
    return len(before.vertices) == len(after.vertices) and np.array_equal(old, new)


def drop_other_modifiers(thing: Object) -> None:
    """Leaves the armature, and the modifiers that are on and keep the topology."""
    tried = [one for one in thing.modifiers if one.type != "ARMATURE"]
    enabled = {one.name for one in tried if one.show_viewport}
    for modifier in tried:
        modifier.show_viewport = False
    for modifier in tried:
        modifier.show_viewport = modifier.name in enabled
        if modifier.show_viewport and modifier.type not in SIMULATIONS and keeps_topology(thing):
            continue
        if modifier.show_viewport:
            warn(f"{thing.name}: the modifier '{modifier.name}' is left out, since it "
                 f"{'is a simulation' if modifier.type in SIMULATIONS else 'changes the topology'}; apply it to bake it")
        thing.modifiers.remove(modifier)


def make_keys_relative_to_basis(thing: Object) -> None:
    keys = key_blocks(thing.data)
    if keys and not thing.data.shape_keys.use_relative:
        warn(f"{thing.name}: absolute shape keys are left out; only relative ones are baked")
        thing.shape_key_clear()
        return
    shapes: dict[str, Any] = {key.name: read_array(key.data, "co", 3) for key in keys}
    for key in keys[1:]:
        key.data.foreach_set("co", (shapes[keys[0].name] + shapes[key.name] - shapes[key.relative_key.name]).ravel())
        key.relative_key = keys[0]
        key.mute = False


def show_only_key(meshes: list[Object], name: str) -> None:
    """Pinning a key overrules drivers and actions."""
    for thing in meshes:
        if thing.data.shape_keys:
            thing.show_only_shape_key = True
            thing.active_shape_key_index = max(thing.data.shape_keys.key_blocks.find(name), 0)
            thing.update_tag()


def replace_shapes(thing: Object, basis: Array, normals: Array, shapes: dict[str, Array]) -> None:
    for modifier in [one for one in thing.modifiers if one.type != "ARMATURE"]:
        thing.modifiers.remove(modifier)
    mesh = thing.data
    own = {key.name for key in key_blocks(mesh)}
    for name, shape in shapes.items():
        if name in own or not np.array_equal(shape, basis):  # Another object's key can move it through a modifier.
            if not key_blocks(mesh):
                thing.shape_key_add()
            key = mesh.shape_keys.key_blocks.get(name) or thing.shape_key_add(name=name)
            key.vertex_group = ""
            key.data.foreach_set("co", shape.ravel())
    for points in [mesh.vertices, *(key.data for key in key_blocks(mesh)[:1])]:
        points.foreach_set("co", basis.ravel())
    mesh.update()
    if not np.allclose(corners.normals(mesh), normals, atol=1e-3):
        if hasattr(mesh, "use_auto_smooth"):  # Before Blender 4.1.
            mesh.use_auto_smooth, mesh.auto_smooth_angle = True, math.pi
        mesh.normals_split_custom_set(normals)


def apply_modifiers(meshes: list[Object]) -> None:
    """Applies modifiers and vertex group masks to every shape key, which Blender's exporter cannot."""
    armatures = {thing.data for thing in with_rig(meshes) if thing.type == "ARMATURE"}
    for armature in armatures:
        armature.pose_position = "REST"
    for thing in meshes:
        make_keys_relative_to_basis(thing)
    show_only_key(meshes, "")
    for thing in meshes:
        drop_other_modifiers(thing)
    modified = [thing for thing in meshes if any(one.type != "ARMATURE" for one in thing.modifiers) or
                any(key.vertex_group for key in key_blocks(thing.data))]
    rest = {thing: (read_array(evaluated_mesh(thing).vertices, "co", 3), corners.normals(evaluated_mesh(thing)))
            for thing in modified}
    shapes: dict[Object, dict[str, Array]] = {thing: {} for thing in modified}
    for name in dict.fromkeys(key.name for thing in meshes for key in key_blocks(thing.data)[1:]):
        show_only_key(meshes, name)
        for thing in modified:
            shapes[thing][name] = read_array(evaluated_mesh(thing).vertices, "co", 3)
    for thing in modified:
        replace_shapes(thing, *rest[thing], shapes[thing])
    for thing in meshes:
        thing.show_only_shape_key = False
    for armature in armatures:
        armature.pose_position = "POSE"


def export(objects: list[Object], path: Path, animations: bool) -> None:
    """From a collection of their own, since an armature is often hidden or excluded."""
    collection = bpy.data.collections.new("export")
    bpy.context.scene.collection.children.link(collection)
    for thing in objects:
        collection.objects.link(thing)
        thing.hide_viewport = thing.hide_select = False
    bpy.context.view_layer.update()
    for thing in bpy.context.view_layer.objects:
        thing.hide_set(False)
        thing.select_set(thing in objects)
    bpy.ops.export_scene.gltf(filepath=str(path), export_format="GLB", use_selection=True, use_active_scene=True,
                              export_animations=animations, export_frame_range=False)


def main(folder: str) -> None:
    """Reads request.json in `folder`. Writes model.glb, and for a live bake corners.npz."""
    work = Path(folder)
    request = json.loads((work / "request.json").read_text())
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    meshes = [bpy.data.objects[name, None] for name in request["meshes"]]
    for thing in meshes:
        nodes.set_preview(thing, False)
    apply_modifiers(meshes)
    labels = [corners.label(thing.data) for thing in meshes] if request["live"] else []
    export(with_rig(meshes), work / "model.glb", request["animations"])
    model = corners.Model(work / "model.glb")
    np.savez(work / "corners.npz", *(model.find_corners(thing.name, own) for thing, own in zip(meshes, labels)))
