"""Keeps a bake in the .blend file.

A bake is the custom properties of an empty text block. Each of its objects has two custom properties: the text
block, and its own number in it, from 1. So a bake survives renaming, duplicating, appending and linking.
"""

import io
import json
import uuid
from dataclasses import dataclass, fields
from typing import Any, Iterable, Optional

import bpy  # type: ignore[import]
import numpy as np

from . import nodes
from .character import Object, armature_of, with_rig, without_number
from .evaluate import Array, Bake, sections_of
from .layouts import Layout

BAKE = "gloam_bake"
PART = "gloam_part"
VERSION = 2


@dataclass
class Snapshot:
    """How an object was when it was baked."""
    name: str
    fingerprint: str
    placement: list[list[float]]  # Its matrix in the world, with the bones at rest,
    root_placement: list[list[float]]  # and that of its armature, or its own again.


@dataclass
class Part:
    snapshot: Snapshot
    layouts: dict[str, Layout]
    targets: dict[str, int]  # The target of each shape key that does not have the target of its name.


@dataclass
class StoredBake:
    bake: Bake
    parts: list[Part]
    summary: str
    warnings: list[str]
    has_one_armature: bool  # Whether one armature moves every part.
    object_joints: dict[str, tuple[int, int]]  # For a joint that is an object: a part, and a place in that part's rig.
    references: Optional[Array]  # As references_in() gives them.


_opened: dict[str, StoredBake] = {}


def forget_opened() -> None:
    _opened.clear()


def texts() -> list[Any]:
    """The text blocks of the bakes that are in use."""
    return [text for text in bpy.data.texts if "about" in text and "data" in text and "id" in text and text.users]


def is_baked(thing: Optional[Object]) -> bool:
    return thing is not None and thing.get(BAKE) is not None and PART in thing and thing.type == "MESH"


def is_current(text: Any) -> bool:
    return bool(text.get("version") == VERSION)


def references_in(data: bytes) -> Optional[Array]:
    """With occlusion maps, the value at which each vertex shows its map unchanged; and a last for unbaked corners."""
    if (section := sections_of(data).get("texture")) is None:
        return None
    section.words("II")
    return np.append(section.array("<u2"), 65535).astype(np.float32) / np.float32(65535)


def open_bake(text: Any) -> StoredBake:
    if text["id"] not in _opened:
        about = json.loads(text["about"])
        parts = [Part(Snapshot(**snapshot), {}, targets) for snapshot, targets in about.pop("parts")]
        with np.load(io.BytesIO(text["layouts"])) as arrays:
            for number, size in {tuple(name.split()[:2]) for name in arrays.files}:
                parts[int(number)].layouts[size] = Layout(*(arrays[f"{number} {size} {one.name}"] for one in fields(Layout)))
        _opened[text["id"]] = StoredBake(Bake(text["data"]), parts, **about, references=references_in(text["data"]))
    return _opened[text["id"]]


def part_of(thing: Object) -> Part:
    return open_bake(thing[BAKE]).parts[int(thing[PART]) - 1]


def find_object_joints(bake: Bake, parts: dict[int, Object]) -> dict[str, tuple[int, int]]:
    """By place and not by name, which a copy of the character does not keep."""
    places = {one.name: (number, place) for number, thing in parts.items() for place, one in enumerate(with_rig([thing]))}
    similar = {without_number(name): place for name, place in places.items()}
    bones = {bone.name for one in with_rig(parts.values()) if one.type == "ARMATURE" for bone in one.data.bones}
    return {joint.name: place for joint in bake.joints
            if joint.name not in bones and (place := places.get(joint.name) or similar.get(without_number(joint.name)))}


def write(text: Any, data: bytes, parts: list[Part], objects: dict[int, Object], summary: str, warnings: list[str]) -> None:
    """`objects` are one copy of the character, by their numbers."""
    armatures = set(map(armature_of, objects.values()))
    arrays = io.BytesIO()
    np.savez(arrays, **{f"{number} {size} {one.name}": getattr(layout, one.name) for number, part in enumerate(parts)
                        for size, layout in part.layouts.items() for one in fields(Layout)})
    about = json.dumps({"parts": [(vars(part.snapshot), part.targets) for part in parts], "summary": summary,
                        "warnings": warnings, "has_one_armature": len(armatures) == 1 and None not in armatures,
                        "object_joints": find_object_joints(Bake(data), objects)})
    for name in list(text.keys()):
        del text[name]
    text["id"], text["version"], text["data"] = uuid.uuid4().hex, VERSION, data
    text["about"], text["layouts"] = about, arrays.getvalue()


def detach(thing: Object) -> None:
    text = thing[BAKE]
    del thing[BAKE], thing[PART]
    if text.users == 0:
        bpy.data.texts.remove(text)


def save(data: bytes, parts: dict[Object, Part], summary: str, warnings: list[str]) -> None:
    text = bpy.data.texts.new("gloam bake")
    text.use_fake_user = False
    objects = dict(enumerate(parts, 1))
    write(text, data, list(parts.values()), objects, summary, warnings)
    for number, thing in objects.items():
        if is_baked(thing):
            detach(thing)
        thing[BAKE], thing[PART] = text, number
        nodes.fit_modifier(thing)
    nodes.color_group()


def remove(objects: Iterable[Object]) -> None:
    for thing in objects:
        nodes.remove_modifiers(thing)
        detach(thing)
        thing.update_tag()
