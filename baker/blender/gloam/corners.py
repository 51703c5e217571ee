"""Finds the glTF vertex that each face corner becomes, by a label that travels in a UV map."""

from typing import Any

import numpy as np

from .character import corner_vertices, read_array
from .evaluate import Array
from .glb import Model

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
    rows = np.column_stack([corner_vertices(mesh), materials, np.round(normals(mesh) * 1e4).astype(np.int32)])
    labels: Array = np.unique(rows, axis=0, return_inverse=True)[1].ravel()
    if len(mesh.uv_layers) >= MOST_UV_MAPS:
        mesh.uv_layers.remove(mesh.uv_layers[-1])
    uvs = np.column_stack([labels % LABELS_A_ROW, labels // LABELS_A_ROW]).astype(np.float32)
    mesh.uv_layers.new(name="gloam labels").data.foreach_set("uv", uvs.ravel())
    return labels


def find(model: Model, name: str, labels: Array) -> Array:
    """For each corner of an object, its primitive and its vertex in that; or -1, if the exporter dropped its face."""
    places = np.full((labels.max(initial=0) + 1, 2), -1)
    node = model.mesh_nodes().get(name)
    for index, primitive in enumerate(model.mesh_of(node)["primitives"] if node is not None else ()):
        last = sum(name.startswith("TEXCOORD_") for name in primitive["attributes"]) - 1
        u, v = model.floats(primitive["attributes"][f"TEXCOORD_{last}"]).astype(np.int64).T
        places[u + LABELS_A_ROW * (1 - v)] = np.column_stack([np.full(len(u), index), np.arange(len(u))])  # v is downward.
    return places[labels]
