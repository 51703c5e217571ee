"""Which objects make a character, and how they are posed."""

import re
import zlib
from typing import Any, Iterable, Optional

import numpy as np
from mathutils import Matrix  # type: ignore[import]

from .evaluate import Array

Object = Any  # bpy.types.Object

# Blender has Z up, and glTF has Y up.
TO_GLTF = Matrix(((1, 0, 0, 0), (0, 0, 1, 0), (0, -1, 0, 0), (0, 0, 0, 1)))
FROM_GLTF = TO_GLTF.inverted()


def read_array(items: Any, field: str, width: int = 1, kind: Any = np.float32) -> Array:
    array = np.empty(len(items) * width, kind)
    items.foreach_get(field, array)
    return array.reshape(-1, width) if width > 1 else array


def key_blocks(mesh: Any) -> list[Any]:
    """Its shape keys, with the basis first."""
    return list(mesh.shape_keys.key_blocks) if mesh.shape_keys else []


def with_rig(objects: Iterable[Object]) -> list[Object]:
    """The objects, their armatures, and the ancestors of both."""
    found: dict[Object, None] = {}
    waiting = list(objects)
    while waiting:
        thing = waiting.pop()
        if thing is not None and thing not in found:
            found[thing] = None
            waiting += [thing.parent, *(one.object for one in thing.modifiers if one.type == "ARMATURE")]
    return list(found)


def selected_meshes(context: Any) -> list[Object]:
    """The visible meshes that are selected, or whose armature or ancestor is."""
    selected = set(context.selected_objects)
    return [thing for thing in context.visible_objects
            if thing.type == "MESH" and len(thing.data.polygons) > 0 and selected.intersection(with_rig([thing]))]


def check_bakeable(meshes: list[Object]) -> None:
    """Raises ValueError with a message for the artist."""
    if not meshes:
        raise ValueError("Select a character's meshes, or its armature")
    for thing in meshes:
        if thing.library or thing.data.library or thing.data.override_library:
            raise ValueError(f"{thing.name} is linked from another file; bake it there, or make it local")
        if thing.data.users - thing.data.use_fake_user > 1:
            raise ValueError(f"{thing.name} shares its mesh with another object; use Object > Relations > Make Single User")
    bones = [bone.name for thing in with_rig(meshes) if thing.type == "ARMATURE" for bone in thing.data.bones]
    if len(bones) != len(set(bones)):
        raise ValueError("Two armatures have bones of the same name; bake one character at a time")


def shape_key_weights(meshes: Iterable[Object], depsgraph: Any) -> dict[str, float]:
    """Keys of one name are one target. Where their values differ, the strongest counts."""
    weights: dict[str, float] = {}
    for thing in meshes:
        if thing.data.shape_keys is None:
            continue
        for index, key in enumerate(thing.data.shape_keys.evaluated_get(depsgraph).key_blocks):
            value = float(index == thing.active_shape_key_index) if thing.show_only_shape_key else key.value
            if index > 0 and not key.mute and abs(value) > abs(weights.get(key.name, 0.0)):
                weights[key.name] = value
    return weights


def object_transform(thing: Object) -> Any:
    if thing.parent is None:
        parent = FROM_GLTF
    elif thing.parent_type == "BONE" and thing.parent_bone in thing.parent.pose.bones:
        parent = thing.parent.matrix_world @ thing.parent.pose.bones[thing.parent_bone].matrix
    else:
        parent = thing.parent.matrix_world @ FROM_GLTF
    return parent.inverted_safe() @ thing.matrix_world @ FROM_GLTF


def without_number(name: str) -> str:
    return re.sub(r"\.\d+$", "", name)


def local_transform(rig: list[Object], name: str) -> Optional[Array]:
    """Of the bone or object that Blender's glTF exporter made into the node `name`, relative to its parent."""
    for thing in rig:
        if thing.type == "ARMATURE" and (bone := thing.pose.bones.get(name)):
            return np.array((bone.parent.matrix.inverted_safe() if bone.parent else TO_GLTF) @ bone.matrix)
    # A duplicate of the character has its names with another number.
    matches = [thing for thing in rig if without_number(thing.name) == without_number(name)]
    if matches:
        return np.array(object_transform(max(matches, key=lambda thing: bool(thing.name == name))))
    return None


def modifier_settings(modifier: Any) -> list[Any]:
    panel_state = {"name", "show_expanded", "is_active", "execution_time", "persistent_uid", "total_levels", "face_count"}
    return [getattr(modifier, field.identifier) for field in modifier.bl_rna.properties
            if field.type in {"BOOLEAN", "INT", "FLOAT", "ENUM"} and not getattr(field, "is_array", False) and
            not getattr(field, "is_enum_flag", False) and not field.is_readonly and field.identifier not in panel_state]


def fingerprint(thing: Object, ignored_modifier: str) -> str:
    """A checksum of the mesh, its shape keys and modifiers, and its armature's rest pose."""
    mesh = thing.data
    arrays = [read_array(mesh.vertices, "co", 3), read_array(mesh.loops, "vertex_index", kind=np.int32),
              read_array(mesh.polygons, "use_smooth", kind=bool)]
    arrays += [read_array(key.data, "co", 3) for key in key_blocks(mesh)]
    arrays += [read_array(one.object.data.bones, "head_local", 3)
               for one in thing.modifiers if one.type == "ARMATURE" and one.object]
    modifiers = [modifier_settings(one) for one in thing.modifiers if one.name != ignored_modifier]
    checksum = zlib.crc32(repr([[key.name for key in key_blocks(mesh)], modifiers]).encode())
    for array in arrays:
        checksum = zlib.crc32(array.tobytes(), checksum)
    return f"{checksum:08x}"
