"""Runs in a second Blender, on a copy of the file, so it may change anything. Writes what a render shows as glTF."""

import json
from pathlib import Path
from typing import Any

import bpy  # type: ignore[import]
import numpy as np

from . import apply, corners, layouts, materials, nodes
from .character import Object, key_blocks, read_array, with_rig
from .checks import SIMULATIONS
from .evaluate import Array
from .glb import Model


def find_meshes(names: list[tuple[str, str]]) -> list[Object]:
    """By their names and their libraries'. Makes everything local."""
    meshes = [next(thing for thing in bpy.data.objects
                   if thing.name == name and (thing.library and thing.library.name) == library) for name, library in names]
    if bpy.data.libraries:
        bpy.ops.object.make_local(type="ALL")
    return meshes


def reveal(objects: list[Object]) -> None:
    """Makes a collection of them the active one, since any of them may be hidden or excluded."""
    collection = bpy.data.collections.new("export")
    bpy.context.scene.collection.children.link(collection)
    for thing in objects:
        collection.objects.link(thing)
        for driver in list(thing.animation_data.drivers) if thing.animation_data else ():
            if driver.data_path.endswith(("hide_viewport", "show_viewport", ".levels")):
                thing.animation_data.drivers.remove(driver)
        thing.hide_viewport = False
    layer = bpy.context.view_layer
    layer.update()
    layer.active_layer_collection = layer.layer_collection.children[collection.name]
    for thing in objects:
        thing.hide_set(False)


def use_render_settings(objects: list[Object]) -> dict[Object, list[layouts.Stack]]:
    """Returns the other stacks that each object is likely to be shown with."""
    render = bpy.context.scene.render
    highest_level = render.simplify_subdivision_render if render.use_simplify else 100
    render.use_simplify = False
    stacks = {}
    for thing in objects:
        nodes.remove_modifiers(thing)
        for modifier in [one for one in thing.modifiers if one.type in SIMULATIONS]:
            thing.modifiers.remove(modifier)
        stacks[thing] = layouts.likely_stacks(thing)
        layouts.set_stack(thing, layouts.stack_of(thing, True, highest_level))
    return stacks


def choose_keys(rig: list[Object], live: bool) -> dict[str, Object]:
    """The name of each target, and an object that has a key of that name."""
    for thing in rig:
        if key_blocks(thing.data) and not thing.data.shape_keys.use_relative:
            thing.shape_key_clear()
        if thing.type in {"MESH", "LATTICE"}:
            apply.make_keys_relative_to_basis(thing)
    keys = [(key, thing) for thing in reversed(rig) for key in key_blocks(thing.data)[1:]]
    owners = {key.name: thing for key, thing in sorted(keys, key=lambda pair: bool(pair[1].data.shape_keys.animation_data))
              if not key.mute}
    if live:  # The artist may switch a muted key on later.
        for key, thing in [pair for pair in keys if pair[0].name not in owners]:
            key.mute, key.value, owners[key.name] = False, 0, thing
    return owners


def locate_corners(thing: Object, stacks: list[layouts.Stack]) -> dict[str, Array]:
    """Where the corners of the object's other meshes lie on the one that is baked."""
    baked = layouts.stack_of(thing, False)
    keeps_faces = not layouts.may_reorder_corners(thing) and not any(one.type == "NODES" for one in thing.modifiers)
    smooth = [one for one in thing.modifiers if keeps_faces and one.type == "SUBSURF" and one.subdivision_type != "SIMPLE"]
    for modifier in smooth:  # Without smoothing, the vertices of each level are among those of the next.
        modifier.subdivision_type = "SIMPLE"
    surface = layouts.Surface(apply.evaluate(thing))
    found = {}
    for mesh in layouts.each_mesh(thing, [baked, *stacks] if surface.corner_count else [], apply.evaluate):
        size = layouts.size_of(mesh)
        found[f"{size} indices"], found[f"{size} weights"] = surface.locate(mesh, read_array(mesh.vertices, "co", 3))
        found[f"{size} vertices"] = layouts.vertices_to_check(thing, mesh)
    layouts.set_stack(thing, baked)
    for modifier in smooth:
        modifier.subdivision_type = "CATMULL_CLARK"
    return found


def export(meshes: list[Object], path: Path, animations: bool) -> None:
    objects = with_rig(meshes)
    for thing in objects:
        if thing.type == "MESH" and thing not in meshes:  # A parent that does not render.
            thing.modifiers.clear()
            thing.data = bpy.data.meshes.new(thing.name)
    for thing in set(bpy.context.collection.objects).difference(objects):
        bpy.context.collection.objects.unlink(thing)
    materials.remove_everywhere()
    bpy.ops.export_scene.gltf(filepath=str(path), export_format="GLB", use_active_collection=True, use_active_scene=True,
                              export_animations=animations, export_frame_range=False, export_force_sampling=True)


def is_modified(thing: Object) -> bool:
    return (any(one.type != "ARMATURE" or not one.show_viewport for one in thing.modifiers) or
            any(key.vertex_group for key in key_blocks(thing.data)))


def main(folder: str) -> None:
    """Reads request.json in `folder`. Writes model.glb, and for a live bake layouts.npz."""
    work = Path(folder)
    request: dict[str, Any] = json.loads((work / "request.json").read_text())
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    meshes = find_meshes(request["meshes"])
    rig = with_rig(meshes)
    for thing in meshes:
        if thing.data.users > 1:
            thing.data = thing.data.copy()
    reveal(rig)
    stacks = use_render_settings(rig)
    armatures = [thing.data for thing in rig if thing.type == "ARMATURE"]
    for armature in armatures:
        armature.pose_position = "REST"

    owners = choose_keys(rig, request["live"])
    keyed = [thing for thing in rig if key_blocks(thing.data)]
    shapes = apply.record_shapes(list(filter(is_modified, meshes)), keyed, list(owners))
    arrays = {f"{number} {name}": array for number, thing in enumerate(meshes if request["live"] else ())
              for name, array in locate_corners(thing, stacks[thing]).items()}
    added = apply.replace_meshes(shapes, owners)
    for thing in keyed:
        thing.show_only_shape_key = False
    for armature in armatures:
        armature.pose_position = "POSE"

    labels = [corners.label(thing.data) for thing in meshes] if request["live"] else []
    export(meshes, work / "model.glb", request["animations"])
    model = Model(work / "model.glb")
    if any(added.values()):
        for follower, keys in added.items():
            model.share_animation(follower, keys)
        model.save(work / "model.glb")
    for number, (thing, own) in enumerate(zip(meshes, labels)):
        arrays[f"{number} places"] = corners.find(model, thing.name, own)
        node = model.mesh_nodes().get(thing.name)
        arrays[f"{number} keys"] = np.array([] if node is None else model.target_names(node), str)
    np.savez(work / "layouts.npz", **arrays)
