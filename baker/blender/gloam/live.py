"""Writes the attribute whenever a pose changes. Blender evaluates once more if a handler has changed something."""

from typing import Any

import bpy  # type: ignore[import]
import numpy as np

from . import store
from .character import Object, local_transform, shape_key_weights, with_rig
from .nodes import ATTRIBUTE

# For each mesh, the bake and the pose that its attribute shows.
_shown: dict[int, Any] = {}


def is_writable(thing: Object) -> bool:
    return not thing.data.is_editmode and len(thing.data.loops) == len(store.part_of(thing).corners)


def update_character(meshes: list[Object], depsgraph: Any) -> None:
    bake = store.open_bake(meshes[0][store.BAKE]).bake
    weights = shape_key_weights(meshes, depsgraph)
    rig = [thing.evaluated_get(depsgraph) for thing in with_rig(meshes)]
    joints = {joint.name: local for joint in bake.joints if (local := local_transform(rig, joint.name)) is not None}
    state = bake, weights, b"".join(local.tobytes() for local in joints.values())
    outdated = [thing for thing in meshes if is_writable(thing) and
                (_shown.get(thing.data.as_pointer()) != state or ATTRIBUTE not in thing.data.attributes)]
    if not outdated:
        return
    values = np.append(bake.evaluate(weights, joints), np.float32(1))  # The index -1 gives 1.
    for thing in outdated:
        attribute = thing.data.attributes.get(ATTRIBUTE) or thing.data.attributes.new(ATTRIBUTE, "FLOAT", "CORNER")
        attribute.data.foreach_set("value", values[store.part_of(thing).corners])
        thing.data.update_tag()
        _shown[thing.data.as_pointer()] = state


def missing_joints(meshes: list[Object]) -> list[str]:
    rig = with_rig(meshes)
    return [joint.name for joint in store.open_bake(meshes[0][store.BAKE]).bake.joints
            if local_transform(rig, joint.name) is None]


@bpy.app.handlers.persistent  # type: ignore[misc]
def update(scene: Any, depsgraph: Any) -> None:
    for meshes in store.characters(scene.objects):
        update_character(meshes, depsgraph)


@bpy.app.handlers.persistent  # type: ignore[misc]
def forget(*_: Any) -> None:
    _shown.clear()
    store.forget_opened()


def handlers() -> list[tuple[Any, Any]]:
    lists = bpy.app.handlers
    return [(lists.depsgraph_update_post, update), (lists.frame_change_post, update),
            (lists.undo_post, forget), (lists.redo_post, forget), (lists.load_pre, forget)]


def register() -> None:
    for functions, function in handlers():
        functions.append(function)


def unregister() -> None:
    for functions, function in handlers():
        functions.remove(function)
    forget()
