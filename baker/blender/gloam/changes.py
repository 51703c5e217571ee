"""Tells what has changed in a character since its bake."""

import zlib
from typing import Any

import numpy as np
from mathutils import Matrix  # type: ignore[import]

from . import nodes, store
from .character import (Object, armature_of, corner_vertices, deformers_of, evaluated_mesh, has_faces, is_linked,
                        key_blocks, names_of, read_array, rendered_objects, root_of, with_rig)
from .copies import Copy
from .layouts import size_of

# What a render does not depend on.
INTERFACE_FIELDS = {"name", "is_active", "is_override_data", "levels", "sculpt_levels", "show_expanded", "show_in_editmode",
                    "show_on_cage", "show_only_control_edges", "show_viewport", "use_pin_to_last"}


def is_animated(thing: Object) -> bool:
    animation = thing.animation_data
    return bool(animation and (animation.action or animation.nla_tracks or animation.drivers))


def modifier_settings(modifier: Any) -> list[Any]:
    """Those that are not at their defaults, so that a later Blender's new settings change nothing."""
    found: list[Any] = [modifier.type, modifier.show_render]
    for field in modifier.bl_rna.properties:
        if field.is_readonly or field.identifier in INTERFACE_FIELDS or field.identifier.startswith("open_"):
            continue
        value = getattr(modifier, field.identifier)
        default: Any
        if field.type == "POINTER":
            value, default = value is not None, False
        elif getattr(field, "is_array", False):
            if field.subtype == "MATRIX":
                continue
            value, default = list(value), list(field.default_array)
        elif getattr(field, "is_enum_flag", False):
            value, default = sorted(value), sorted(field.default_flag)
        else:
            default = field.default
        if value != default:
            found.append((field.identifier, value))
    return found


def fingerprint(thing: Object) -> str:
    """A checksum of the mesh, its weights, shape keys and modifiers, and the rest shape of all that deforms it."""
    mesh = thing.data
    modifiers = nodes.artists_modifiers(thing)
    weights = [(vertex.index, one.group, one.weight) for vertex in mesh.vertices for one in vertex.groups]
    arrays = [read_array(mesh.vertices, "co", 3), corner_vertices(mesh), np.array(weights, np.float32),
              read_array(mesh.polygons, "use_smooth", kind=bool), read_array(mesh.polygons, "material_index", kind=np.int32)]
    arrays += [read_array(key.data, "co", 3) for key in key_blocks(mesh)]
    for other in deformers_of(thing):
        if other.type == "ARMATURE":
            arrays += [read_array(other.data.bones, end, 3) for end in ("head_local", "tail_local")]
        elif other.type == "LATTICE":
            arrays.append(read_array(other.data.points, "co_deform", 3))
        elif not store.is_baked(other) and other.hide_render:  # A cage. A part has a fingerprint of its own.
            arrays.append(read_array(other.data.vertices, "co", 3))
    keys = [(key.name, key.relative_key.name, key.vertex_group) for key in key_blocks(mesh)]
    checksum = zlib.crc32(repr([keys, thing.parent_bone, [modifier_settings(one) for one in modifiers]]).encode())
    for array in arrays:
        checksum = zlib.crc32(array.tobytes(), checksum)
    return f"{checksum:08x}"


def placement(thing: Object) -> Any:
    """Its matrix in the world, with the bones at rest and no constraints."""
    if thing.parent is None:
        return thing.matrix_basis
    parent = placement(thing.parent)
    if thing.parent_type == "BONE" and (bone := thing.parent.data.bones.get(thing.parent_bone)):
        parent = parent @ bone.matrix_local @ Matrix.Translation((0, bone.length, 0))
    return parent @ thing.matrix_parent_inverse @ thing.matrix_basis


def snapshot(thing: Object) -> store.Snapshot:
    own, root = (np.array(placement(one)).tolist() for one in (thing, armature_of(thing) or thing))
    return store.Snapshot(thing.name, fingerprint(thing), own, root)


def moved_parts(parts: list[Object]) -> list[Object]:
    """Those that have moved against their armature or the other parts. Animation does not count."""
    def animated_ancestors(thing: Object) -> frozenset[Object]:
        above = animated_ancestors(thing.parent) if thing.parent else frozenset()
        return above | {thing} if is_animated(thing) else above

    def motion(thing: Object, before: list[list[float]]) -> Any:
        return np.array(placement(thing) @ Matrix(before).inverted_safe())

    references: dict[frozenset[Object], Any] = {}
    for thing in parts:
        root = armature_of(thing) or thing
        references.setdefault(animated_ancestors(root), motion(root, store.part_of(thing).snapshot.root_placement))
    motions = {thing: motion(thing, store.part_of(thing).snapshot.placement) for thing in parts}
    return [thing for thing, own in motions.items()
            if not np.allclose(own, references.setdefault(animated_ancestors(thing), own), rtol=1e-5, atol=1e-4)]


def missing_joints(copy: Copy) -> list[str]:
    bones = {bone.name for one in with_rig(copy.parts.values()) if one.type == "ARMATURE" for bone in one.data.bones}
    return [name for name in copy.stored.bake.joint_numbers if name not in bones and name not in copy.stored.object_joints]


def has_no_layout(thing: Object, depsgraph: Any) -> bool:
    mesh = evaluated_mesh(thing, depsgraph)
    return mesh is not None and len(mesh.loops) > 0 and size_of(mesh) not in store.part_of(thing).layouts


def problems_of(context: Any, copy: Copy) -> list[str]:
    parts = list(copy.parts.values())
    rendered = [thing for thing in rendered_objects(context) if has_faces(thing)]
    roots = set(map(root_of, parts))
    changed = [thing for thing in parts if fingerprint(thing) != store.part_of(thing).snapshot.fingerprint]
    depsgraph = context.evaluated_depsgraph_get()
    bake = copy.stored.bake
    removable = {bake.surfaces[surface].node for part in bake.parts for surface in part.surfaces}
    fixed = {number: part.snapshot.name for number, part in enumerate(copy.stored.parts, 1)
             if part.snapshot.name not in removable}
    hidden = [thing for number, thing in copy.parts.items() if number in fixed and thing not in rendered]
    found: list[tuple[str, list[Any]]] = [
        ("Changed since the bake", changed),
        ("Moved since the bake", moved_parts(parts)),
        ("Deleted since the bake", [name for number, name in fixed.items() if number not in copy.parts]),
        ("Baked, but now hidden in renders", hidden),
        ("Not in the bake", [thing for thing in rendered if root_of(thing) in roots and thing not in parts]),
        ("Bones that are gone or renamed", missing_joints(copy)),
        ("No occlusion with these viewport modifiers", [thing for thing in parts
                                                        if thing not in changed and has_no_layout(thing, depsgraph)])]
    cure = "Bake again in its own file." if any(map(is_linked, parts)) else "Bake again."
    flag = " To hide an object and its shadow at any time, show it and bake with the flag --removable NAME."
    return [f"{title}: {names_of(things)}. {cure}{flag * (things is hidden)}" for title, things in found if things]
