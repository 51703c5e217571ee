"""Converts the bakes of release 2, which kept an attribute on the artist's mesh, and a value for each corner of that.

A linked bake is converted in memory, each time that the file is opened.
"""

import json
import zlib
from typing import Any

import bmesh  # type: ignore[import]
import bpy  # type: ignore[import]
import numpy as np

from . import layouts, nodes, store
from .changes import snapshot
from .character import Object, corner_vertices, key_blocks, read_array
from .evaluate import Array, Bake

PLACE = "gloam_place"

_is_running = False


def old_fingerprint(thing: Object) -> str:
    def settings(modifier: Any) -> list[Any]:
        skipped = {"name", "show_expanded", "is_active", "execution_time", "persistent_uid", "total_levels", "face_count"}
        return [getattr(modifier, field.identifier) for field in modifier.bl_rna.properties
                if field.type in {"BOOLEAN", "INT", "FLOAT", "ENUM"} and not getattr(field, "is_array", False) and
                not getattr(field, "is_enum_flag", False) and not field.is_readonly and field.identifier not in skipped]

    mesh = thing.data
    arrays = [read_array(mesh.vertices, "co", 3), corner_vertices(mesh), read_array(mesh.polygons, "use_smooth", kind=bool)]
    arrays += [read_array(key.data, "co", 3) for key in key_blocks(mesh)]
    arrays += [read_array(one.object.data.bones, "head_local", 3)
               for one in thing.modifiers if one.type == "ARMATURE" and one.object]
    modifiers = [settings(one) for one in nodes.artists_modifiers(thing)]
    checksum = zlib.crc32(repr([[key.name for key in key_blocks(mesh)], modifiers]).encode())
    for array in arrays:
        checksum = zlib.crc32(array.tobytes(), checksum)
    return f"{checksum:08x}"


def find_layouts(thing: Object, corners: Array, value_count: int) -> dict[str, layouts.Layout]:
    """The modifiers carry each vertex's place on the cage along, as they did the attribute. This runs them on a copy."""
    scene, copy, cage = bpy.data.scenes.new("gloam"), thing.copy(), bpy.data.meshes.new("gloam")
    geometry = bmesh.new()  # Unlike copy(), this leaves the shape keys behind.
    geometry.from_mesh(thing.data)
    geometry.to_mesh(cage)
    geometry.free()

    def evaluate(one: Object) -> Any:
        scene.view_layers[0].update()
        return one.evaluated_get(scene.view_layers[0].depsgraph).data

    try:
        del copy[store.BAKE]
        copy.data, copy.parent, copy.matrix_world, copy.hide_viewport = cage, None, thing.matrix_world, False
        copy.animation_data_clear()
        copy.constraints.clear()
        for group in thing.vertex_groups:
            copy.vertex_groups.new(name=group.name)
        for modifier in [one for one in copy.modifiers if one.type in {"ARMATURE", "CLOTH", "SOFT_BODY", "SURFACE_DEFORM"}]:
            copy.modifiers.remove(modifier)
        scene.collection.objects.link(copy)
        surface = layouts.Surface(cage)
        cage.attributes.new(PLACE, "FLOAT_VECTOR", "POINT").data.foreach_set("vector", surface.points.ravel())
        found = {}
        for mesh in layouts.each_mesh(copy, layouts.likely_stacks(copy), evaluate):
            if PLACE in mesh.attributes:
                indices, weights = surface.locate(mesh, read_array(mesh.attributes[PLACE].data, "vector", 3))
                found[layouts.size_of(mesh)] = layouts.Layout.of(corners[indices], weights,
                                                                 layouts.vertices_to_check(copy, mesh), value_count)
        return found
    finally:
        bpy.data.batch_remove([scene, copy, cage])


def upgrade(text: Any, objects: list[Object]) -> None:
    about, data = json.loads(text["about"]), text["data"]
    unbaked = len(Bake(data).rest)
    # Where there are copies, the linked original or the first by name stands for them.
    first = {int(thing[store.PART]): thing
             for thing in sorted(objects, key=lambda one: (one.library is None, one.name), reverse=True)}
    parts = []
    for number, checksum in enumerate(about["fingerprints"], 1):
        thing, corners = first.get(number), np.frombuffer(text[f"corners {number}"], "<i4")
        if thing is None:
            parts.append(store.Part(store.Snapshot(f"part {number}", "", np.eye(4).tolist(), np.eye(4).tolist()), {}, {}))
            continue
        fits = len(corners) == len(thing.data.loops)
        found = find_layouts(thing, np.where(corners < 0, unbaked, corners), unbaked + 1) if fits else {}
        parts.append(store.Part(snapshot(thing), found, {}))
        if old_fingerprint(thing) != checksum:
            parts[-1].snapshot.fingerprint = ""
    store.write(text, data, parts, first, about["summary"], about["warnings"])
    for thing in objects:
        if not thing.data.library and (attribute := thing.data.attributes.get(nodes.ATTRIBUTE)):
            thing.data.attributes.remove(attribute)
        nodes.fit_modifier(thing)
        thing.update_tag()


def upgrade_all(texts: list[Any]) -> None:
    global _is_running
    old = [text for text in texts if "version" not in text]
    if _is_running or not old:
        return
    _is_running = True  # Evaluating the copies calls the handlers again.
    try:
        for text in old:
            upgrade(text, [thing for thing in bpy.data.objects if store.is_baked(thing) and thing[store.BAKE] == text])
        nodes.rebuild_color_groups()
    finally:
        _is_running = False
