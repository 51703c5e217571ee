"""Tells apart the copies of a baked character, which share its bake but not its pose."""

from dataclasses import dataclass
from typing import Any, Iterable

import numpy as np
from mathutils import Matrix  # type: ignore[import]

from . import store
from .character import Object, armature_of, root_of, with_rig, without_number
from .evaluate import Array


@dataclass
class Copy:
    stored: store.StoredBake
    parts: dict[int, Object]  # By their numbers in the bake. Their pose gives the values.
    shown: list[Object]  # Those that take the values. A part that several copies have in common takes them from one.

    def object_joints(self) -> dict[str, Object]:
        return {name: rig[place] for name, (number, place) in self.stored.object_joints.items()
                if number in self.parts and place < len(rig := with_rig([self.parts[number]]))}

    def hidden_surfaces(self, depsgraph: Any) -> Array:
        """For each surface of the bake, whether its object is gone, hidden or of scale 0."""
        shown = {self.stored.parts[number - 1].snapshot.name for number, thing in self.parts.items()
                 if is_shown(thing, depsgraph)}
        return np.array([surface.node not in shown for surface in self.stored.bake.surfaces])


def is_shown(thing: Object, depsgraph: Any) -> bool:
    evaluated = thing.evaluated_get(depsgraph)
    if depsgraph.mode == "RENDER":
        is_visible = not evaluated.hide_render
    elif thing.name in depsgraph.view_layer.objects:
        is_visible = thing.visible_get(view_layer=depsgraph.view_layer)
    else:  # In a collection's instance.
        is_visible = not evaluated.hide_viewport
    return bool(evaluated.is_evaluated and is_visible and any(evaluated.matrix_world.to_scale()))


def split(stored: store.StoredBake, objects: list[Object]) -> list[Copy]:
    """Of each other part, an object goes with the copy that has most of its rig, and then lies where the bake had it."""
    candidates: dict[int, list[Object]] = {}
    for thing in objects:
        candidates.setdefault(int(thing[store.PART]), []).append(thing)
    if len(candidates) == len(objects):
        return [Copy(stored, {number: thing for number, (thing,) in candidates.items()}, objects)]

    rigs = {thing: set(with_rig([thing])) for thing in objects}
    origins = {thing: (thing.matrix_world @ Matrix(store.part_of(thing).snapshot.placement).inverted_safe()).translation
               for thing in objects}
    suffixes = {thing: thing.name[len(without_number(thing.name)):] for thing in objects}

    def remoteness(one: Object, other: Object) -> tuple[Any, ...]:
        return (one != other, -len(rigs[one] & rigs[other]), round((origins[one] - origins[other]).length, 4),
                suffixes[one] != suffixes[other])

    found: dict[tuple[Object, ...], list[Object]] = {}
    for thing in objects:
        nearest = tuple(min(others, key=lambda other: remoteness(thing, other)) for others in candidates.values())
        found.setdefault(nearest, []).append(thing)
    return [Copy(stored, dict(zip(candidates, parts)), shown) for parts, shown in found.items()]


def among(objects: Iterable[Object]) -> list[Copy]:
    groups: dict[tuple[Any, Any], list[Object]] = {}
    for thing in filter(store.is_baked, objects):
        if store.is_current(text := thing[store.BAKE]):
            armature = armature_of(thing) if store.open_bake(text).has_one_armature else None
            groups.setdefault((text, armature), []).append(thing)
    return [copy for (text, _), group in groups.items() for copy in split(store.open_bake(text), group)]


def selected(context: Any) -> list[Copy]:
    chosen = {*context.selected_objects, *map(root_of, context.selected_objects)}
    return [copy for copy in among(context.scene.objects) if not chosen.isdisjoint(with_rig(copy.shown))]
