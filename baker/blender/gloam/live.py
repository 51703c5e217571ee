"""Puts the occlusion on each evaluated mesh, after Blender has posed it and before anything draws it.

The viewport and each render have their own evaluated copy of every object. Writing there changes nothing in the file, and
makes Blender evaluate nothing again. Writing to the artist's mesh, or to anything that a modifier of it reads, would count
as an edit: that resets animated shape keys in a render, outdates cloth caches, and runs the modifiers twice.
"""

import ctypes
import time
from typing import Any, Optional

import bpy  # type: ignore[import]
import numpy as np

from . import copies, pose, settings, store, upgrade
from .character import Object, evaluated_mesh, with_rig
from .evaluate import Array
from .layouts import size_of
from .nodes import ATTRIBUTE, DETAIL, REFERENCE

DARKEST = 1e-5  # A shader reads a missing attribute as 0, which the node groups take for no occlusion.
CATCH_UP_SECONDS = 0.5

last_update = 0.0  # For the panel, which waits until the artist pauses.


def memory_of(attribute: Any) -> Array:
    """Its floats, in place. foreach_set is many times slower, and does nothing to the meshes of a linked object."""
    items = attribute.data
    return np.frombuffer(memoryview((ctypes.c_float * len(items)).from_address(items[0].as_pointer())), np.float32)


def show(thing: Object, mesh: Any, name: str, values: Optional[Array], depsgraph: Any) -> None:
    attributes = mesh.attributes
    if old := attributes.get(name):
        is_ours = old.data_type == "FLOAT" and old.domain == "CORNER"
        if values is not None and is_ours and (memory_of(old) == values).all():
            return
        attributes.remove(old)  # Its memory may be shared with other meshes.
        # The mesh has not moved, so the engines must be told. A tag on an evaluated object only lists it as updated.
        mesh.update_gpu_tag()
        thing.evaluated_get(depsgraph).update_tag(refresh={"DATA"})
    if values is not None:
        memory_of(attributes.new(name, "FLOAT", "CORNER"))[:] = values


def update_copy(copy: copies.Copy, depsgraph: Any, updated: Optional[set[Object]]) -> None:
    rig = with_rig(copy.parts.values())
    meshes = {thing: mesh for thing in copy.shown if (mesh := evaluated_mesh(thing, depsgraph)) and mesh.loops}
    bake = copy.stored.bake
    # Hiding an object does not list it as updated.
    if (updated is not None and updated.isdisjoint(rig) and not bake.parts and
            all(ATTRIBUTE in mesh.attributes for mesh in meshes.values())):
        return
    exceptions = {thing: copy.stored.parts[number - 1].targets for number, thing in copy.parts.items()}
    values = bake.values(pose.target_weights(bake, rig, exceptions, depsgraph),
                         pose.joint_transforms(bake, rig, copy.object_joints(), depsgraph),
                         copy.hidden_surfaces(depsgraph) if bake.parts else None)
    values = np.append(np.maximum(values, np.float32(DARKEST)), np.float32(1))  # For corners that were not baked.
    for thing, mesh in meshes.items():
        layout = copy.stored.parts[int(thing[store.PART]) - 1].layouts.get(size_of(mesh))
        strength = np.float32(thing.evaluated_get(depsgraph).gloam_strength)
        corners = layout.spread(values if strength == 1 else 1 - strength * (1 - values), thing, mesh) if layout else None
        if corners is None and depsgraph.mode == "RENDER":
            print(f"gloam: {thing.name} has no occlusion in this frame, since its faces are not those that were baked")
        show(thing, mesh, ATTRIBUTE, corners, depsgraph)
        references = copy.stored.references
        at_corners = layout.spread(references, thing, mesh) if layout and references is not None else None
        show(thing, mesh, REFERENCE, at_corners, depsgraph)
        show(thing, mesh, DETAIL, None if at_corners is None else np.full_like(at_corners, strength), depsgraph)


def refresh(depsgraph: Any, updated: Optional[set[Object]] = None) -> None:
    """Updates the characters that lack the attribute or have an object in `updated`; without that set, all."""
    kind = bpy.types.Object
    objects = [block.original for block in depsgraph.ids if type(block) is kind]
    for copy in copies.among(objects):
        update_copy(copy, depsgraph, updated)


@bpy.app.handlers.persistent  # type: ignore[misc]
def after_update(_scene: Any, depsgraph: Any) -> None:
    global last_update
    last_update = time.monotonic()
    if store.texts():
        refresh(depsgraph, None if depsgraph.mode == "RENDER" else {update.id.original for update in depsgraph.updates})


def catch_up() -> float:
    """A timer. Blender calls no handler after it first evaluates a view layer, or after what another handler changed."""
    if time.monotonic() > last_update + CATCH_UP_SECONDS and store.texts() and not bpy.app.is_job_running("RENDER"):
        for window in bpy.context.window_manager.windows:
            with bpy.context.temp_override(window=window):
                refresh(bpy.context.evaluated_depsgraph_get(), set())
    return CATCH_UP_SECONDS


@bpy.app.handlers.persistent  # type: ignore[misc]
def adopt_bakes(*_: Any) -> None:
    """A bake can arrive by opening, appending or linking, and no one handler sees all three."""
    if texts := store.texts():
        upgrade.upgrade_all(texts)
        settings.lock_interface(bpy.context.scene)


@bpy.app.handlers.persistent  # type: ignore[misc]
def forget(*_: Any) -> None:
    store.forget_opened()


def handlers() -> list[tuple[Any, Any]]:
    lists = bpy.app.handlers
    return [(lists.depsgraph_update_post, after_update), (lists.frame_change_post, after_update),
            (lists.depsgraph_update_pre, adopt_bakes), (lists.load_post, adopt_bakes), (lists.render_init, adopt_bakes),
            (lists.load_pre, forget)]


def register() -> None:
    for functions, function in handlers():
        functions.append(function)
    bpy.app.timers.register(catch_up, persistent=True)


def unregister() -> None:
    for functions, function in handlers():
        functions.remove(function)
    if bpy.app.timers.is_registered(catch_up):
        bpy.app.timers.unregister(catch_up)
    forget()
