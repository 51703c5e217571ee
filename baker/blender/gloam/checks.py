"""Names what the add-on cannot handle, and the cure, before any work starts."""

from typing import Any, Iterator

from . import nodes, store
from .character import (Object, bounds, deformers_of, has_faces, is_linked, key_names, names_of, rendered_objects,
                        root_of, with_rig)
from .layouts import SUBDIVIDERS, depends_on_shape

MANY_FACES = 250_000
SIMULATIONS = {"CLOTH", "SOFT_BODY", "EXPLODE", "FLUID"}


def obstacle_to_export(context: Any, meshes: list[Object]) -> str:
    """Empty if there is none."""
    if not meshes:
        if any(thing.instance_collection for thing in context.selected_objects):
            return "This is an instance of a collection; bake it in its own file, or make a library override to export it"
        return "Select a character: its armature, or any of its meshes that renders"
    bones = [bone.name for thing in with_rig(meshes) if thing.type == "ARMATURE" for bone in thing.data.bones]
    if len(bones) != len(set(bones)):
        return "Two armatures have bones of the same name; select one character at a time"
    return ""


def obstacle_to_bake(meshes: list[Object]) -> str:
    """Beyond those to an export. Empty if there is none."""
    for thing in meshes:
        if is_linked(thing):
            return f"{thing.name} is linked from another file; bake it there, and it follows its pose here"
        if not store.is_baked(thing) and (nodes.ATTRIBUTE in thing.data.attributes or
                                          nodes.ATTRIBUTE in thing.vertex_groups):
            return f"{thing.name} has an attribute of its own called {nodes.ATTRIBUTE}; rename or delete it"
    return ""


def modifier_limits(thing: Object) -> Iterator[str]:
    has_keys, is_posed = bool(key_names(thing)), False
    for modifier in (one for one in nodes.artists_modifiers(thing) if one.show_render):
        name = f"'{modifier.name}'"
        if modifier.type in SIMULATIONS:
            yield f"{name} is a simulation, so the occlusion and the export do not follow it. Model the mesh as it hangs."
        elif modifier.type in {"PARTICLE_SYSTEM", "PARTICLE_INSTANCE"}:
            yield f"the particles of {name} are left out. Convert them to a mesh."
        elif depends_on_shape(modifier) and (has_keys or is_posed):
            yield (f"{name} may make other faces as the mesh moves, and such frames get no occlusion. " +
                   ("Turn it off in renders." if has_keys else "Move it above the Armature modifier."))
        elif modifier.type in {"MIRROR", "ARRAY"} and is_posed:
            yield f"{name} repeats the pose, which a bake or an engine cannot. Move it above the Armature modifier."
        elif modifier.type == "MIRROR" and has_keys and any(modifier.use_bisect_axis):
            yield f"the bake fails if a shape key changes where {name} cuts the mesh. Turn Bisect off."
        elif modifier.type == "ARMATURE" and modifier.use_bone_envelopes:
            yield f"the bake and the export do not follow the envelopes of {name}. Give the mesh vertex groups."
        elif modifier.type in {"HOOK", "CURVE", "WARP"}:
            yield f"{name} is baked as it is at rest. Put its motion in a shape key or a bone."
        elif nodes.uses_adaptive_subdivision(thing, modifier):
            yield f"{name} is adaptive, so the occlusion shows only in renders and in Preview. Turn that off."
        is_posed = is_posed or modifier.type == "ARMATURE"


def mesh_limits(thing: Object) -> Iterator[str]:
    if thing.display_type in {"WIRE", "BOUNDS"}:
        yield "it renders, so it is baked as a solid. If it is a cage, turn it off in renders."
    if thing.data.shape_keys and not thing.data.shape_keys.use_relative:
        yield "absolute shape keys are left out. Make them relative."
    levels = sum(one.render_levels for one in thing.modifiers if one.type in SUBDIVIDERS and one.show_render)
    if levels and (faces := len(thing.data.loops) * 4 ** (levels - 1)) > MANY_FACES:
        yield f"it renders with over {faces:,} faces, so it will be slow to bake and large. Lower its Render levels."
    if store.is_baked(thing) and thing[store.BAKE].get("version", 0) > store.VERSION:
        yield "its bake is from a later add-on, and is not shown. Update the add-on."
    yield from modifier_limits(thing)


def limits(context: Any, meshes: list[Object]) -> list[str]:
    """What a bake or an export of these meshes will leave out or get wrong."""
    if not meshes:
        return []
    found = [f"{thing.name}: {limit}" for thing in meshes for limit in mesh_limits(thing)]
    others = [thing for thing in rendered_objects(context) if thing not in meshes]
    roots = set(map(root_of, meshes))
    if unmeshed := [thing for thing in others if not roots.isdisjoint(with_rig([thing])) and (
            thing.type in {"CURVES", "SURFACE", "FONT", "META"} or thing.instance_collection or
            (thing.type == "CURVE" and (thing.data.bevel_depth or thing.data.bevel_object or thing.data.extrude)))]:
        found.append(f"Left out, since only meshes are baked: {names_of(unmeshed)}. Convert them to meshes.")
    names = {name for thing in meshes for name in key_names(thing)}
    if cages := dict.fromkeys(other for thing in meshes for other in deformers_of(thing) if key_names(other) - names):
        found.append(f"The shape keys of {names_of(cages)} are exported without their animation. Key them in the engine.")
    low, high = bounds(meshes)
    if around := [thing for thing in others if has_faces(thing) and thing.dimensions.length >= max(high - low) and
                  ((box := bounds([thing]))[0] <= low).all() and (high <= box[1]).all()]:
        found.append(f"Around it, but no part of it: {names_of(around)}. Select that too if it should cast occlusion.")
    return found
