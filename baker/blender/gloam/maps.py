"""The occlusion maps of gloam bake --texture: the UV map that they use, and their images in the materials."""

import math
from typing import Any

import bpy  # type: ignore[import]

from . import materials, nodes
from .character import Object, names_of
from .corners import MOST_UV_MAPS
from .glb import Model

UV_MAP = "gloam"
IMAGE_NODE = "gloam: occlusion map"
UV_NODE = "gloam: UV map"


def uv_set(meshes: list[Object]) -> int:
    """The place of the UV map that Unwrap made, or else the first. Raises ValueError."""
    places = {thing: thing.data.uv_layers.find(UV_MAP) for thing in meshes}
    place: int = max(places.values(), default=-1)
    if others := [thing for thing in meshes if places[thing] != place]:
        raise ValueError(f"The UV map {UV_MAP} is missing or in another place on {names_of(others)}; press Unwrap again")
    return max(place, 0)


def add_uv_map(meshes: list[Any]) -> None:
    """In the same place on each, since one material reads one place. Raises ValueError."""
    place = max(1, *(len(mesh.uv_layers) - (UV_MAP in mesh.uv_layers) for mesh in meshes))
    if place > MOST_UV_MAPS - 2:  # A bake takes one more.
        raise ValueError(f"Unwrap needs meshes with at most {MOST_UV_MAPS - 2} UV maps")
    for mesh in meshes:
        if old := mesh.uv_layers.get(UV_MAP):
            mesh.uv_layers.remove(old)
        while len(mesh.uv_layers) < place:
            mesh.uv_layers.new()
        mesh.uv_layers.new(name=UV_MAP)


def unwrap(context: Any, things: list[Object], size: int) -> None:
    """Lays the objects out in a new UV map by Smart UV Project. The active UV maps and the selection stay."""
    meshes = list({thing.data for thing in things})
    active_maps = [max(mesh.uv_layers.active_index, 0) for mesh in meshes]
    add_uv_map(meshes)
    layer, mode = context.view_layer, context.object.mode if context.object else "OBJECT"
    active, selected = layer.objects.active, set(context.selected_objects)
    if mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    try:
        for mesh in meshes:
            mesh.uv_layers.active = mesh.uv_layers[UV_MAP]
        for thing in layer.objects:
            thing.select_set(thing in things)
        layer.objects.active = things[0]
        bpy.ops.object.mode_set(mode="EDIT")
        bpy.ops.mesh.reveal()
        bpy.ops.mesh.select_all(action="SELECT")
        bpy.ops.uv.smart_project(angle_limit=math.radians(66), margin_method="FRACTION", island_margin=1.5 / size,
                                 correct_aspect=False)
    finally:
        bpy.ops.object.mode_set(mode="OBJECT")
        for mesh, index in zip(meshes, active_maps):
            mesh.uv_layers.active_index = index
        for thing in layer.objects:
            thing.select_set(thing in selected)
        layer.objects.active = active
        if mode != "OBJECT":
            bpy.ops.object.mode_set(mode=mode)


def remove_map(material: Any) -> None:
    """An image that was painted on stays in the file."""
    tree = material.node_tree
    for node in [node for node in tree.nodes if node.name in {IMAGE_NODE, UV_NODE}] if tree and not material.library else ():
        image = getattr(node, "image", None)
        tree.nodes.remove(node)
        if image and image.users == 0 and not image.is_dirty:
            bpy.data.images.remove(image)


def link_map(material: Any) -> None:
    """Feeds the material's map to the add-on's groups in it."""
    tree = material.node_tree
    if image := tree and not material.library and tree.nodes.get(IMAGE_NODE):
        for node in tree.nodes:
            if nodes.is_group(node, nodes.SHADER_GROUP) or nodes.is_group(node, nodes.COLOR_GROUP):
                nodes.add_map_input(node.node_tree)
                if "Map" in node.inputs:
                    tree.links.new(image.outputs["Color"], node.inputs["Map"])


def add_maps(model: Model, things: list[Object]) -> None:
    """Gives each material an Image Texture node with its traced map from the baked `model`."""
    users = {material.name: (material, thing) for thing in things for material in materials.of([thing])}
    for record in model.json.get("materials", ()):
        material, thing = users.get(record.get("name"), (None, None))
        info = record.get("occlusionTexture", {})
        if not material or not thing or not material.node_tree or material.library or "extensions" not in info:
            continue
        name, png = model.image_of(info["index"])
        if not name.endswith("_occlusion") or info["texCoord"] >= len(thing.data.uv_layers):
            continue
        image = bpy.data.images.new(name, 1, 1, is_data=True)
        image.pack(data=png, data_len=len(png))
        image.source = "FILE"
        tree = material.node_tree
        uvs = nodes.add_node(tree, "ShaderNodeUVMap", -1, -3, name=UV_NODE)
        uvs.uv_map = thing.data.uv_layers[info["texCoord"]].name
        texels = nodes.add_node(tree, "ShaderNodeTexImage", 0, -3, name=IMAGE_NODE, image=image)
        tree.links.new(uvs.outputs[0], texels.inputs[0])
        link_map(material)
