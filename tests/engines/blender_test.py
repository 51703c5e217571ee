"""Blender imports the static layout with the values that `gloam values` prints.

scripts/test-engines bakes the models and runs this inside Blender, in the folder that holds them.
"""

import csv

import bpy  # type: ignore[import]
from mathutils import kdtree  # type: ignore[import]

with open("rest.csv", encoding="utf-8") as file:
    rows = list(csv.DictReader(file))
vertices = kdtree.KDTree(len(rows))
for index, row in enumerate(rows):
    vertices.insert([float(row[axis]) for axis in "xyz"], index)
vertices.balance()

bpy.ops.wm.read_factory_settings(use_empty=True)
# With the default shading, the importer of Debian 12 fails on any file: it needs an older NumPy.
bpy.ops.import_scene.gltf(filepath="static.glb", import_shading="SMOOTH")

errors: list[float] = []
for thing in bpy.context.scene.objects:
    if thing.type != "MESH" or not thing.data.materials:
        continue
    colors = thing.data.color_attributes[0]
    for corner in thing.data.loops:
        grey = colors.data[corner.vertex_index if colors.domain == "POINT" else corner.index].color[1]
        x, y, z = thing.matrix_world @ thing.data.vertices[corner.vertex_index].co
        # Blender has Z up, and renumbers the vertices.
        here = vertices.find_range((x, z, -y), 1e-5)
        errors.append(min(abs(grey - float(rows[i]["occlusion"])) for _, i, _ in here))

print(f"Blender {bpy.app.version_string}: {len(errors)} corners, largest error {max(errors):.4f}")
# Blender keeps colours as sRGB bytes, a step of which is up to 0.009.
assert len(errors) > len(rows) and max(errors) < 0.009
