"""Applies modifiers to meshes with shape keys, which Blender cannot. Only the second Blender runs this, on its copy."""

from typing import Any, Optional

import bmesh  # type: ignore[import]
import bpy  # type: ignore[import]
import numpy as np
from mathutils.kdtree import KDTree  # type: ignore[import]

from .character import Object, corner_vertices, deformers_of, key_blocks, key_names, read_array
from .evaluate import Array
from .layouts import depends_on_shape


def warn(message: str) -> None:
    print(f"warning: {message}", flush=True)


def evaluate(thing: Object) -> Any:
    return thing.evaluated_get(bpy.context.evaluated_depsgraph_get()).data


def make_keys_relative_to_basis(thing: Object) -> None:
    keys = key_blocks(thing.data)
    shapes: dict[str, Any] = {key.name: read_array(key.data, "co", 3) for key in keys}
    for key in keys[1:]:
        if key.relative_key != keys[0]:
            key.data.foreach_set("co", (shapes[keys[0].name] + shapes[key.name] - shapes[key.relative_key.name]).ravel())
            key.relative_key = keys[0]


def show_only_key(objects: list[Object], name: str) -> None:
    """Pinning a key overrules drivers and actions."""
    for thing in objects:
        index = max(thing.data.shape_keys.key_blocks.find(name), 0)
        if not thing.show_only_shape_key or thing.active_shape_key_index != index:
            thing.show_only_shape_key, thing.active_shape_key_index = True, index
            thing.update_tag()


class Shapes:
    """An object's evaluated mesh at rest, and its vertices under each shape key that moves them."""

    def __init__(self, thing: Object) -> None:
        depsgraph = bpy.context.evaluated_depsgraph_get()
        self.thing = thing
        self.mesh = bpy.data.meshes.new_from_object(thing.evaluated_get(depsgraph), preserve_all_data_layers=True,
                                                    depsgraph=depsgraph)
        self.basis, self.vertices = read_array(self.mesh.vertices, "co", 3), corner_vertices(self.mesh)
        self.shapes: dict[str, Array] = {}
        self.parting: list[str] = []

    def match(self, name: str) -> Optional[Array]:
        """The evaluated mesh's points, as the vertices of the mesh at rest. None if it has other faces."""
        mesh, modifiers = evaluate(self.thing), [one for one in self.thing.modifiers if one.show_viewport]
        points, vertices = read_array(mesh.vertices, "co", 3), corner_vertices(mesh)
        has_same_count = len(points) == len(self.basis)
        if has_same_count and np.array_equal(vertices, self.vertices):
            return points
        if len(vertices) != len(self.vertices) or any(map(depends_on_shape, modifiers)):
            return None
        if any(one.type == "TRIANGULATE" for one in modifiers):  # It has taken other diagonals.
            return points if has_same_count else None
        # Mirror or Array has merged other vertices, or Edge Split has parted others. The corners are still the same.
        sums = np.zeros(self.basis.shape)
        np.add.at(sums, self.vertices, points[vertices])
        counts = np.bincount(self.vertices, minlength=len(sums))[:, None]
        means = np.where(counts > 0, sums / np.maximum(counts, 1), self.basis).astype(np.float32)
        if not np.allclose(means[self.vertices], points[vertices], atol=1e-5):
            self.parting.append(name)
        return means

    def record(self, name: str) -> bool:
        """Of the key that is shown. Returns whether it could."""
        shape = self.match(name)
        if shape is not None and (name in key_names(self.thing) or not np.array_equal(shape, self.basis)):
            self.shapes[name] = shape
        return shape is not None

    def replace_mesh(self, owners: dict[str, Object]) -> dict[str, str]:
        """In place, so that the keys keep their actions and drivers. Returns each key that it adds, and whose it is."""
        thing, mesh = self.thing, self.thing.data
        for modifier in [one for one in thing.modifiers if one.type != "ARMATURE" or not one.show_viewport]:
            thing.modifiers.remove(modifier)
        geometry = bmesh.new()
        geometry.from_mesh(self.mesh)
        if list(self.mesh.materials) != [slot.material for slot in thing.material_slots]:  # Geometry Nodes set some.
            mesh.materials.clear()
            for material in self.mesh.materials:
                mesh.materials.append(material)
        geometry.to_mesh(mesh)
        geometry.free()
        added = {}
        for name, shape in self.shapes.items():
            if not mesh.shape_keys:
                thing.shape_key_add()
            key = mesh.shape_keys.key_blocks.get(name)
            if key is None or key.mute:  # Another object's key moves it, through a modifier.
                key, like = key or thing.shape_key_add(name=name), owners[name].data.shape_keys.key_blocks[name]
                key.slider_min, key.slider_max, key.value, key.mute = like.slider_min, like.slider_max, like.value, False
                added[name] = owners[name].name
            key.vertex_group = ""
            key.data.foreach_set("co", shape.ravel())
        for key in key_blocks(mesh)[:1]:
            key.data.foreach_set("co", self.basis.ravel())
        mesh.update()
        return added


def leave_out_unsteady_modifiers(thing: Object, key: str) -> None:
    shown = [one for one in thing.modifiers if one.show_viewport]
    unsteady = list(filter(depends_on_shape, shown)) or [one for one in shown if one.type == "NODES"]
    if not unsteady:
        raise ValueError(f"under the shape key '{key}', the modifiers of {thing.name} make other faces than at rest; "
                         "turn off Bisect in Mirror, or move that key's vertices back to the mirror plane")
    unsteady[-1].show_viewport = False
    warn(f"{thing.name}: the modifier '{unsteady[-1].name}' is left out, since it makes other faces under the shape key "
         f"'{key}'; turn it off in renders")


def record_shapes(meshes: list[Object], keyed: list[Object], names: list[str]) -> list[Shapes]:
    """`keyed` are all the objects whose keys may move the meshes."""
    show_only_key(keyed, "")
    found = [Shapes(thing) for thing in meshes]
    for name in names:
        show_only_key(keyed, name)
        if failed := [shapes.thing for shapes in found if not shapes.record(name)]:
            for thing in failed:
                leave_out_unsteady_modifiers(thing, name)
            return record_shapes(meshes, keyed, names)
    show_only_key(keyed, "")
    for shapes in found:
        if shapes.parting:
            warn(f"{shapes.thing.name}: the shape key '{shapes.parting[0]}' opens a seam that Mirror or Array has merged, "
                 "and the bake keeps it shut; move that key's vertices back to the seam")
    return found


def nearest_weights(thing: Object, mesh: Any) -> Optional[tuple[Object, list[dict[str, float]]]]:
    """If the object follows the bones only through a cage or a surface: the armature, and weights from that."""
    skinned = [(carrier, other) for carrier in deformers_of(thing) if carrier.type == "MESH"
               for other in deformers_of(carrier) if other.type == "ARMATURE"]
    if not skinned or any(one.type == "ARMATURE" and one.show_viewport for one in thing.modifiers):
        return None
    carrier, armature = skinned[0]
    vertices, names = evaluate(carrier).vertices, carrier.vertex_groups.keys()
    tree = KDTree(len(vertices))
    for vertex in vertices:
        tree.insert(carrier.matrix_world @ vertex.co, vertex.index)
    tree.balance()
    return armature, [{names[one.group]: one.weight for one in vertices[tree.find(thing.matrix_world @ vertex.co)[1]].groups}
                      for vertex in mesh.vertices]


def skin(thing: Object, armature: Object, weights: list[dict[str, float]]) -> None:
    thing.vertex_groups.clear()
    for vertex, own in enumerate(weights):
        for name, weight in own.items():
            (thing.vertex_groups.get(name) or thing.vertex_groups.new(name=name)).add([vertex], weight, "REPLACE")
    thing.modifiers.new("Armature", "ARMATURE").object = armature
    place = thing.matrix_world.copy()
    thing.parent, thing.parent_type = armature, "OBJECT"
    thing.matrix_world = place


def replace_meshes(found: list[Shapes], owners: dict[str, Object]) -> dict[str, dict[str, str]]:
    """Returns, for each object, the keys that it has gained and the objects that they come from."""
    skins = [(shapes.thing, nearest_weights(shapes.thing, shapes.mesh)) for shapes in found]
    added = {shapes.thing.name: shapes.replace_mesh(owners) for shapes in found}
    for thing, weights in skins:
        if weights:
            skin(thing, *weights)
    return added
