"""Finds the glTF vertex that each face corner becomes, by a label that travels in a UV map."""

import json
import struct
from pathlib import Path
from typing import Any

import numpy as np

from .character import read_array
from .evaluate import Array

LABELS_A_ROW = 4096
MOST_UV_MAPS = 8


def normals(mesh: Any) -> Array:
    if hasattr(mesh, "calc_normals_split"):  # Before Blender 4.1.
        mesh.calc_normals_split()
        return read_array(mesh.loops, "normal", 3)
    return read_array(mesh.corner_normals, "vector", 3)


def label(mesh: Any) -> Array:
    """Gives one label to the corners with the same vertex, normal and material, and adds a last UV map of them."""
    materials = np.repeat(read_array(mesh.polygons, "material_index", kind=np.int32),
                          read_array(mesh.polygons, "loop_total", kind=np.int32))
    rows = np.column_stack([read_array(mesh.loops, "vertex_index", kind=np.int32), materials,
                            np.round(normals(mesh) * 1e4).astype(np.int32)])
    labels: Array = np.unique(rows, axis=0, return_inverse=True)[1].ravel()
    if len(mesh.uv_layers) >= MOST_UV_MAPS:
        mesh.uv_layers.remove(mesh.uv_layers[-1])
    uvs = np.column_stack([labels % LABELS_A_ROW, labels // LABELS_A_ROW]).astype(np.float32)
    mesh.uv_layers.new(name="gloam labels").data.foreach_set("uv", uvs.ravel())
    return labels


class Model:
    """A .glb file as Blender's exporter writes it."""

    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        size, = struct.unpack_from("<I", data, 12)
        self.json = json.loads(data[20:20 + size])
        self.binary = data[28 + size:]

    def labels_of(self, primitive: Any) -> Array:
        last = sum(name.startswith("TEXCOORD_") for name in primitive["attributes"]) - 1
        accessor = self.json["accessors"][primitive["attributes"][f"TEXCOORD_{last}"]]
        offset = self.json["bufferViews"][accessor["bufferView"]].get("byteOffset", 0) + accessor.get("byteOffset", 0)
        u, v = np.frombuffer(self.binary, "<2f4", accessor["count"], offset).astype(np.int64).T
        return u + LABELS_A_ROW * (1 - v)  # type: ignore[no-any-return]  # glTF has v downward.

    def find_corners(self, name: str, labels: Array) -> Array:
        """For each corner, its primitive and its vertex in that; or -1, if the exporter dropped its face."""
        mesh = next(node["mesh"] for node in self.json["nodes"] if node.get("name") == name and "mesh" in node)
        places = np.full((labels.max() + 1, 2), -1)
        for index, primitive in enumerate(self.json["meshes"][mesh]["primitives"]):
            found = self.labels_of(primitive)
            places[found] = np.column_stack([np.full(len(found), index), np.arange(len(found))])
        return places[labels]
