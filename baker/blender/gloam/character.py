"""Which objects make a character."""

import re
from typing import Any, Iterable, Iterator, Optional

import bpy  # type: ignore[import]
import numpy as np

from .evaluate import Array

Object = Any  # bpy.types.Object

# The modifiers through which another object moves a mesh, and the field that names that object.
DEFORMERS = {"ARMATURE": "object", "LATTICE": "object", "MESH_DEFORM": "object", "SURFACE_DEFORM": "target"}


def read_array(items: Any, field: str, width: int = 1, kind: Any = np.float32) -> Array:
    array = np.empty(len(items) * width, kind)
    items.foreach_get(field, array)
    return array.reshape(-1, width) if width > 1 else array


def corner_vertices(mesh: Any) -> Array:
    return read_array(mesh.loops, "vertex_index", kind=np.int32)


def key_blocks(data: Any) -> list[Any]:
    """The shape keys of an object's data, with the basis first."""
    keys = getattr(data, "shape_keys", None)
    return list(keys.key_blocks) if keys else []


def key_names(thing: Object) -> set[str]:
    return {key.name for key in key_blocks(thing.data)[1:]}


def evaluated_mesh(thing: Object, depsgraph: Any) -> Optional[Any]:
    """None if it has no mesh of its own to write to.

    Blender skips hidden objects, and Edit Mode shows the original. The viewport leaves a last Subdivision Surface to the
    GPU, so asking for that mesh would subdivide it again, for nothing.
    """
    shown = [one.type for one in thing.modifiers if one.show_viewport] if depsgraph.mode == "VIEWPORT" else []
    if thing.data.is_editmode or thing.mode == "SCULPT" or shown[-1:] == ["SUBSURF"]:
        return None
    evaluated = thing.evaluated_get(depsgraph)
    mesh = evaluated.data
    return mesh if evaluated.is_evaluated and mesh != thing.data.evaluated_get(depsgraph) else None


def without_number(name: str) -> str:
    return re.sub(r"\.\d+$", "", name)


def names_of(things: Iterable[Any]) -> str:
    """For a message."""
    names = [thing if isinstance(thing, str) else thing.name for thing in things]
    return ", ".join(names[:4]) + (f" and {len(names) - 4} more" if len(names) > 4 else "")


def is_linked(thing: Object) -> bool:
    return any(block.library or block.override_library for block in (thing, thing.data))


def deformers_of(thing: Object) -> list[Object]:
    return [other for one in thing.modifiers if one.type in DEFORMERS and (other := getattr(one, DEFORMERS[one.type]))]


def with_rig(objects: Iterable[Object]) -> list[Object]:
    """The objects and all that moves them, nearest first: armatures, cages, lattices and ancestors."""
    found = list(objects)
    seen = set(found)
    for thing in found:
        for other in (*deformers_of(thing), thing.parent):
            if other is not None and other not in seen:
                seen.add(other)
                found.append(other)
    return found


def armature_of(thing: Object) -> Optional[Object]:
    return next((one for one in with_rig([thing]) if one.type == "ARMATURE"), None)


def root_of(thing: Object) -> Object:
    """What the parts of a character have in common: their armature, or else their first ancestor that is no mesh."""
    if armature := armature_of(thing):
        return armature
    while thing.type == "MESH" and thing.parent:
        thing = thing.parent
    return thing


def in_rendered_collections(layer: Any) -> Iterator[Object]:
    if not layer.exclude and not layer.collection.hide_render:
        yield from layer.collection.objects
        for child in layer.children:
            yield from in_rendered_collections(child)


def rendered_objects(context: Any) -> list[Object]:
    """What a render of the view layer shows, whatever the viewport does."""
    has_ray_visibility = context.scene.render.engine == "CYCLES" or bpy.app.version >= (4, 2)
    return [thing for thing in dict.fromkeys(in_rendered_collections(context.view_layer.layer_collection))
            if not thing.hide_render and (thing.visible_camera or not has_ray_visibility) and
            (thing.show_instancer_for_render or not (thing.is_instancer or thing.particle_systems))]


def has_faces(thing: Object) -> bool:
    return thing.type == "MESH" and (len(thing.data.polygons) > 0 or
                                     any(one.type in {"SKIN", "SCREW", "NODES"} for one in thing.modifiers))


def bounds(objects: Iterable[Object]) -> Array:
    """The low and the high corner of their box in the world."""
    points = np.vstack([np.array(thing.bound_box) @ np.array(thing.matrix_world)[:3, :3].T + thing.matrix_world.translation
                        for thing in objects])
    return np.array([points.min(axis=0), points.max(axis=0)])


def share_a_face(one: Object, other: Object) -> bool:
    """Whether they overlap and have a shape key of the same name, as teeth and their head do."""
    if key_names(one).isdisjoint(key_names(other)):
        return False
    (low, high), (other_low, other_high) = bounds([one]), bounds([other])
    return bool((low <= other_high).all() and (other_low <= high).all())


def whole_character(context: Any, chosen: Iterable[Object]) -> list[Object]:
    """The rendered meshes of every character that the chosen objects are a part or an ancestor of."""
    chosen = set(chosen)
    roots = {thing: root_of(thing) for thing in rendered_objects(context) if has_faces(thing)}
    wanted = set(map(root_of, chosen))
    wanted |= {root for thing, root in roots.items() if not chosen.isdisjoint(with_rig([thing]))}
    loose = [thing for thing, root in roots.items() if root in wanted and root.type == "MESH"]
    wanted |= {root for thing, root in roots.items()
               if root.type == "MESH" and thing.data.shape_keys and any(share_a_face(thing, one) for one in loose)}
    return [thing for thing, root in roots.items() if root in wanted]
