"""Keeps a bake in the .blend file.

A bake is the custom properties of an empty text block. Each of its objects has two custom properties: the text
block, and its own number in it, from 1. So a bake survives renaming, duplicating and appending.
"""

import json
import uuid
from dataclasses import dataclass
from typing import Any, Iterable, Optional

import bpy  # type: ignore[import]
import numpy as np

from . import nodes
from .character import Object, fingerprint
from .evaluate import Array, Bake

BAKE = "gloam_bake"


@dataclass
class Part:
    """What a bake needs of one object."""
    corners: Array  # For each face corner, an index into the values; -1 if it has none.
    fingerprint: str


@dataclass
class StoredBake:
    bake: Bake
    parts: list[Part]
    summary: str
    warnings: list[str]


_opened: dict[str, StoredBake] = {}


def forget_opened() -> None:
    _opened.clear()


def is_baked(thing: Optional[Object]) -> bool:
    return thing is not None and thing.type == "MESH" and thing.get(BAKE) is not None and nodes.PART in thing


def open_bake(text: Any) -> StoredBake:
    if text["id"] not in _opened:
        about = json.loads(text["about"])
        parts = [Part(np.frombuffer(text[f"corners {number}"], "<i4"), checksum)
                 for number, checksum in enumerate(about["fingerprints"], 1)]
        _opened[text["id"]] = StoredBake(Bake(text["data"]), parts, about["summary"], about["warnings"])
    return _opened[text["id"]]


def part_of(thing: Object) -> Part:
    return open_bake(thing[BAKE]).parts[int(thing[nodes.PART]) - 1]


def has_changed(thing: Object) -> bool:
    return fingerprint(thing, nodes.PREVIEW) != part_of(thing).fingerprint


def characters(objects: Iterable[Object]) -> list[list[Object]]:
    """The baked objects, grouped by bake. The nth duplicate of each goes into an nth group."""
    groups: dict[tuple[Any, int], list[Object]] = {}
    copies: dict[tuple[Any, int], int] = {}
    for thing in sorted(filter(is_baked, objects), key=lambda one: str(one.name)):
        part = thing[BAKE], thing[nodes.PART]
        copies[part] = copies.get(part, 0) + 1
        groups.setdefault((thing[BAKE], copies[part]), []).append(thing)
    return list(groups.values())


def check_attribute_is_free(meshes: Iterable[Object]) -> None:
    for thing in meshes:
        if not is_baked(thing) and (nodes.ATTRIBUTE in thing.data.attributes or nodes.ATTRIBUTE in thing.vertex_groups):
            raise ValueError(f"{thing.name} has an attribute of its own called {nodes.ATTRIBUTE}; rename or delete it")


def detach(thing: Object) -> None:
    text = thing[BAKE]
    del thing[BAKE], thing[nodes.PART]
    if text.users == 0:
        bpy.data.texts.remove(text)


def save(data: bytes, parts: dict[Object, Part], summary: str, warnings: list[str]) -> None:
    for thing in filter(is_baked, parts):
        detach(thing)
    text = bpy.data.texts.new("gloam bake")
    text.use_fake_user = False
    text["id"] = uuid.uuid4().hex
    text["data"] = data
    text["about"] = json.dumps({"fingerprints": [part.fingerprint for part in parts.values()],
                                "summary": summary, "warnings": warnings})
    for number, (thing, part) in enumerate(parts.items(), 1):
        text[f"corners {number}"] = part.corners.astype("<i4").tobytes()
        thing[BAKE] = text
        thing[nodes.PART] = number
        thing.update_tag()
    nodes.material_group()


def remove(objects: Iterable[Object]) -> None:
    for thing in objects:
        nodes.set_preview(thing, False)
        if attribute := thing.data.attributes.get(nodes.ATTRIBUTE):
            thing.data.attributes.remove(attribute)
        detach(thing)
        thing.update_tag()
    if not any(map(is_baked, bpy.data.objects)):
        nodes.remove_unused()
