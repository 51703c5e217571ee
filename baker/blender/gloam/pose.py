"""Reads a character's pose, as the inputs of its bake."""

from typing import Any, Iterable

import numpy as np
from mathutils import Matrix  # type: ignore[import]

from .character import Object, read_array
from .evaluate import Array, Bake

# Blender has Z up, and glTF has Y up.
TO_GLTF = Matrix(((1, 0, 0, 0), (0, 0, 1, 0), (0, -1, 0, 0), (0, 0, 0, 1)))
FROM_GLTF = TO_GLTF.inverted()


def target_weights(bake: Bake, rig: Iterable[Object], exceptions: dict[Object, dict[str, int]], depsgraph: Any) -> Array:
    """A key has the target of its name, but for an object's `exceptions`. Of a target's keys, the strongest counts."""
    weights = np.zeros(len(bake.targets), np.float32)
    for thing in rig:
        keys = getattr(thing.data, "shape_keys", None)
        if keys is None:
            continue
        blocks = keys.evaluated_get(depsgraph).key_blocks
        values = read_array(blocks, "value")
        if thing.show_only_shape_key:
            values = np.arange(len(values)) == thing.active_shape_key_index
        for index in values.nonzero()[0].tolist():
            key = blocks[index]
            target = exceptions.get(thing, {}).get(key.name, bake.target_numbers.get(key.name))
            if index > 0 and target is not None and not key.mute and abs(values[index]) > abs(weights[target]):
                weights[target] = values[index]
    return weights


def object_transform(thing: Object) -> Any:
    if thing.parent is None:
        parent = FROM_GLTF
    elif thing.parent_type == "BONE" and thing.parent_bone in thing.parent.pose.bones:
        parent = thing.parent.matrix_world @ thing.parent.pose.bones[thing.parent_bone].matrix
    else:
        parent = thing.parent.matrix_world @ FROM_GLTF
    return parent.inverted_safe() @ thing.matrix_world @ FROM_GLTF


def joint_transforms(bake: Bake, rig: Iterable[Object], objects: dict[str, Object], depsgraph: Any) -> Array:
    """Each joint's matrix, relative to its parent and in glTF's axes. `objects` has the joints that are no bones."""
    transforms = bake.rest_transforms.copy()
    for name, thing in objects.items():
        transforms[bake.joint_numbers[name]] = object_transform(thing.evaluated_get(depsgraph))
    for armature in (thing for thing in rig if thing.type == "ARMATURE" and bake.joints):
        numbers, rows = [], []
        for bone in armature.evaluated_get(depsgraph).pose.bones:
            if (number := bake.joint_numbers.get(bone.name)) is not None:
                parent = bone.parent
                local = (parent.matrix.inverted_safe() if parent else TO_GLTF) @ bone.matrix
                numbers.append(number)
                rows += local[0][:] + local[1][:] + local[2][:]  # NumPy is slow to read a Matrix itself.
        transforms[numbers, :3] = np.array(rows, np.float32).reshape(-1, 3, 4)
    return transforms
