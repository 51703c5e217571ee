"""The node group for the artist's materials, and the preview. Each is made when it is first needed."""

from typing import Any

import bpy  # type: ignore[import]

from .character import Object

ATTRIBUTE = "gloam_occlusion"
PART = "gloam_part"  # An object's custom property, which is 1 or more if it has a bake.
GROUP = "gloam Occlusion"
PREVIEW = "gloam Preview"


def add_socket(group: Any, direction: str, kind: str, name: str) -> Any:
    if hasattr(group, "interface"):  # From Blender 4.0.
        return group.interface.new_socket(name, in_out=direction, socket_type=kind)
    return (group.inputs if direction == "INPUT" else group.outputs).new(kind, name)


def add_node(tree: Any, kind: str, column: int, row: int = 0, **settings: Any) -> Any:
    node = tree.nodes.new(kind)
    node.location = 200 * column, -200 * row
    for name, value in settings.items():
        setattr(node, name, value)
    return node


def material_group() -> Any:
    """Multiplies a colour by the occlusion. On an object without a bake it changes nothing."""
    if GROUP in bpy.data.node_groups:
        return bpy.data.node_groups[GROUP]
    group = bpy.data.node_groups.new(GROUP, "ShaderNodeTree")
    group.use_fake_user = True
    add_socket(group, "INPUT", "NodeSocketColor", "Color").default_value = 1, 1, 1, 1
    strength = add_socket(group, "INPUT", "NodeSocketFloat", "Strength")
    strength.default_value, strength.min_value, strength.max_value = 1, 0, 1
    add_socket(group, "OUTPUT", "NodeSocketColor", "Color")
    add_socket(group, "OUTPUT", "NodeSocketFloat", "Occlusion")

    inputs = add_node(group, "NodeGroupInput", 0)
    part = add_node(group, "ShaderNodeAttribute", 0, 1, attribute_type="OBJECT", attribute_name=PART)
    stored = add_node(group, "ShaderNodeAttribute", 0, 2, attribute_name=ATTRIBUTE)
    amount = add_node(group, "ShaderNodeMath", 1, 1, operation="MINIMUM", use_clamp=True)
    occlusion = add_node(group, "ShaderNodeMapRange", 2, 1)
    product = add_node(group, "ShaderNodeVectorMath", 3, operation="MULTIPLY")
    outputs = add_node(group, "NodeGroupOutput", 4)
    occlusion.inputs["To Min"].default_value = 1
    for source, target in ((inputs.outputs["Strength"], amount.inputs[0]), (part.outputs[2], amount.inputs[1]),
                           (amount.outputs[0], occlusion.inputs["Value"]), (stored.outputs[2], occlusion.inputs["To Max"]),
                           (inputs.outputs["Color"], product.inputs[0]), (occlusion.outputs[0], product.inputs[1]),
                           (product.outputs[0], outputs.inputs["Color"]),
                           (occlusion.outputs[0], outputs.inputs["Occlusion"])):
        group.links.new(source, target)
    return group


def preview_material() -> Any:
    material = bpy.data.materials.new(PREVIEW)
    if bpy.app.version < (5, 0):
        material.use_nodes = True
    tree = material.node_tree
    tree.nodes.clear()
    occlusion = add_node(tree, "ShaderNodeGroup", 0, node_tree=material_group())
    # A display brightens dark tones. The power undoes that, so that 0.5 looks middle grey.
    contrast = add_node(tree, "ShaderNodeMath", 1, operation="POWER")
    contrast.inputs[1].default_value = 2.2
    tree.links.new(occlusion.outputs["Occlusion"], contrast.inputs[0])
    tree.links.new(contrast.outputs[0], add_node(tree, "ShaderNodeOutputMaterial", 2).inputs["Surface"])
    return material


def preview_group() -> Any:
    if PREVIEW in bpy.data.node_groups:
        return bpy.data.node_groups[PREVIEW]
    group = bpy.data.node_groups.new(PREVIEW, "GeometryNodeTree")
    for direction in ("INPUT", "OUTPUT"):
        add_socket(group, direction, "NodeSocketGeometry", "Geometry")
    assign = add_node(group, "GeometryNodeSetMaterial", 1)
    assign.inputs["Material"].default_value = preview_material()
    group.links.new(add_node(group, "NodeGroupInput", 0).outputs[0], assign.inputs["Geometry"])
    group.links.new(assign.outputs[0], add_node(group, "NodeGroupOutput", 2).inputs[0])
    return group


def has_preview(thing: Object) -> bool:
    return PREVIEW in thing.modifiers


def set_preview(thing: Object, shown: bool) -> None:
    """A last modifier draws the occlusion alone, in the viewport only. The materials are not touched."""
    if shown and not has_preview(thing):
        modifier = thing.modifiers.new(PREVIEW, "NODES")
        modifier.node_group = preview_group()
        modifier.show_render = False
    elif not shown and has_preview(thing):
        thing.modifiers.remove(thing.modifiers[PREVIEW])


def remove_unused() -> None:
    for blocks, name in ((bpy.data.node_groups, PREVIEW), (bpy.data.materials, PREVIEW), (bpy.data.node_groups, GROUP)):
        if name in blocks and blocks[name].users == blocks[name].use_fake_user:
            blocks.remove(blocks[name])
