"""The node groups and modifiers that the add-on puts in a file. Each is made when it is first needed."""

from typing import Any, Callable

import bpy  # type: ignore[import]

from .character import Object, without_number

ATTRIBUTE = "gloam_occlusion"
REFERENCE = "gloam_reference"  # The value at which a corner shows the occlusion map unchanged,
DETAIL = "gloam_detail"  # and how much of the map's detail it gets.
COLOR_GROUP = "gloam Occlusion"
SHADER_GROUP = "gloam Shader"
MODIFIER = "gloam"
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


def add_math(tree: Any, operation: str, column: int, row: int, *operands: Any) -> Any:
    """An operand is a socket or a number. Returns the result's socket."""
    node = add_node(tree, "ShaderNodeMath", column, row, operation=operation)
    for operand, socket in zip(operands, node.inputs):
        if isinstance(operand, (int, float)):
            socket.default_value = operand
        else:
            tree.links.new(operand, socket)
    return node.outputs[0]


def add_share(group: Any, name: str) -> None:
    socket = add_socket(group, "INPUT", "NodeSocketFloat", name)
    socket.default_value, socket.min_value, socket.max_value = 1, 0, 1


def local_group(name: str, kind: str, build: Callable[[Any], None]) -> Any:
    group = bpy.data.node_groups.get((name, None))
    if group is None:
        group = bpy.data.node_groups.new(name, kind)
        build(group)
    return group


def is_group(node: Any, name: str) -> bool:
    return node.type == "GROUP" and node.node_tree is not None and without_number(node.node_tree.name) == name


def add_darkness(group: Any, strength: Any) -> Any:
    """1 less the occlusion, times the strength. It is 0 where the attribute is missing, which then reads as 0."""
    stored = add_node(group, "ShaderNodeAttribute", 0, 2, attribute_name=ATTRIBUTE).outputs[2]
    amount = add_math(group, "MINIMUM", 2, 1, strength, add_math(group, "GREATER_THAN", 1, 1, stored, 0))
    amount.node.use_clamp = True
    return add_math(group, "MULTIPLY", 3, 1, amount, add_math(group, "SUBTRACT", 2, 2, 1, stored))


def add_map_input(group: Any) -> None:
    """Lets one of the shader groups add an occlusion map's detail to the attribute, as docs/texture.md defines it."""
    stored = [node for node in group.nodes if node.type == "ATTRIBUTE"]
    if group.library or len(stored) != 1:
        return
    socket = add_socket(group, "INPUT", "NodeSocketFloat", "Map")
    socket.default_value, socket.hide_value = -1, True  # Below 0 is no map.
    value, texel = stored[0].outputs[2], add_node(group, "NodeGroupInput", -7, 3).outputs["Map"]
    targets = [link.to_socket for link in value.links if link.to_node.operation == "SUBTRACT"]
    reference, strength = (add_node(group, "ShaderNodeAttribute", -7, row, attribute_name=name).outputs[2]
                           for row, name in ((4, REFERENCE), (5, DETAIL)))
    closing = add_math(group, "DIVIDE", -5, 3, *(add_math(group, "ADD", -6, row, one, 0.02)
                                                 for row, one in ((3, value), (4, reference))))
    opening = add_math(group, "DIVIDE", -5, 5, *(add_math(group, "SUBTRACT", -6, row, 1.25, one)
                                                 for row, one in ((5, value), (6, reference))))
    strength = add_math(group, "MULTIPLY", -4, 6, strength, add_math(group, "GREATER_THAN", -5, 6, texel, -0.5))
    detail = add_math(group, "MULTIPLY", -3, 5, add_math(group, "SUBTRACT", -4, 5, texel, reference), strength)
    joined = add_math(group, "MULTIPLY_ADD", -2, 4, detail, add_math(group, "MINIMUM", -4, 4, closing, opening), value)
    joined.node.use_clamp = True
    for target in targets:
        group.links.new(joined, target)


def fill_color_group(group: Any) -> None:
    inputs, outputs = add_node(group, "NodeGroupInput", 0).outputs, add_node(group, "NodeGroupOutput", 6).inputs
    occlusion = add_math(group, "SUBTRACT", 4, 1, 1, add_darkness(group, inputs["Strength"]))
    product = add_node(group, "ShaderNodeVectorMath", 5, operation="MULTIPLY")
    for source, target in ((inputs["Color"], product.inputs[0]), (occlusion, product.inputs[1]),
                           (product.outputs[0], outputs["Color"]), (occlusion, outputs["Occlusion"])):
        group.links.new(source, target)


def color_group() -> Any:
    """Gives the occlusion, and a colour multiplied by it."""
    def build(group: Any) -> None:
        group.use_fake_user = True
        add_socket(group, "INPUT", "NodeSocketColor", "Color").default_value = 1, 1, 1, 1
        add_share(group, "Strength")
        add_socket(group, "OUTPUT", "NodeSocketColor", "Color")
        add_socket(group, "OUTPUT", "NodeSocketFloat", "Occlusion")
        fill_color_group(group)

    return local_group(COLOR_GROUP, "ShaderNodeTree", build)


def rebuild_color_groups() -> None:
    """Release 2's group gives black on a baked object that lacks the attribute, as it does without the add-on."""
    for group in bpy.data.node_groups:
        if without_number(group.name) == COLOR_GROUP and any(node.type == "MAP_RANGE" for node in group.nodes):
            group.nodes.clear()
            fill_color_group(group)


def shader_group() -> Any:
    """Mixes a shader with a black one of the same alpha."""
    def build(group: Any) -> None:
        for direction in ("INPUT", "OUTPUT"):
            add_socket(group, direction, "NodeSocketShader", "Shader")
        add_share(group, "Alpha")
        add_share(group, "Strength")
        inputs, outputs = add_node(group, "NodeGroupInput", 0).outputs, add_node(group, "NodeGroupOutput", 6).inputs
        clear, black = add_node(group, "ShaderNodeBsdfTransparent", 3, 2), add_node(group, "ShaderNodeMixShader", 4, 1)
        mix = add_node(group, "ShaderNodeMixShader", 5)
        for source, target in ((inputs["Alpha"], black.inputs[0]), (clear.outputs[0], black.inputs[1]),
                               (add_darkness(group, inputs["Strength"]), mix.inputs[0]), (inputs["Shader"], mix.inputs[1]),
                               (black.outputs[0], mix.inputs[2]), (mix.outputs[0], outputs["Shader"])):
            group.links.new(source, target)

    return local_group(SHADER_GROUP, "ShaderNodeTree", build)


def preview_material() -> Any:
    material = bpy.data.materials.new(PREVIEW)
    if bpy.app.version < (5, 0):
        material.use_nodes = True
    tree = material.node_tree
    tree.nodes.clear()
    occlusion = add_node(tree, "ShaderNodeGroup", 0, node_tree=color_group())
    # A display brightens dark tones. The power undoes that, so that 0.5 looks middle grey.
    contrast = add_math(tree, "POWER", 1, 0, occlusion.outputs["Occlusion"], 2.2)
    tree.links.new(contrast, add_node(tree, "ShaderNodeOutputMaterial", 2).inputs["Surface"])
    return material


def add_modifier(thing: Object, name: str) -> Any:
    """Geometry Nodes that pass the mesh through. The preview's also set its material."""
    def build(group: Any) -> None:
        for direction in ("INPUT", "OUTPUT"):
            add_socket(group, direction, "NodeSocketGeometry", "Geometry")
        geometry = add_node(group, "NodeGroupInput", 0).outputs[0]
        if name == PREVIEW:
            assign = add_node(group, "GeometryNodeSetMaterial", 1)
            assign.inputs["Material"].default_value = preview_material()
            group.links.new(geometry, assign.inputs["Geometry"])
            geometry = assign.outputs[0]
        group.links.new(geometry, add_node(group, "NodeGroupOutput", 2).inputs[0])

    modifier = thing.modifiers.new(name, "NODES")
    modifier.node_group = local_group(name, "GeometryNodeTree", build)
    modifier.show_expanded = False
    return modifier


def is_ours(modifier: Any) -> bool:
    return modifier.type == "NODES" and without_number(modifier.name) in {MODIFIER, PREVIEW}


def artists_modifiers(thing: Object) -> list[Any]:
    return [one for one in thing.modifiers if not is_ours(one)]


def remove_modifiers(thing: Object) -> None:
    for modifier in list(filter(is_ours, thing.modifiers)):
        thing.modifiers.remove(modifier)


def needs_modifier(thing: Object) -> bool:
    """Whether it lacks an evaluated mesh of its own that Blender draws.

    Objects with no shape keys or modifiers share one with their copies, and a last Subdivision Surface is left to the
    GPU. No other object gets the modifier, since the FBX exporter drops the shape keys of one that has it.
    """
    modifiers = artists_modifiers(thing)
    if modifiers and uses_adaptive_subdivision(thing, modifiers[-1]):  # That works only in last place.
        return False
    stacks = ([one for one in modifiers if getattr(one, shown)] for shown in ("show_viewport", "show_render"))
    return any(stack[-1].type == "SUBSURF" if stack else not thing.data.shape_keys for stack in stacks)


def uses_adaptive_subdivision(thing: Object, modifier: Any) -> bool:
    owners = modifier, getattr(thing, "cycles", None)  # The modifier has the setting from Blender 5.0.
    return modifier.type == "SUBSURF" and any(getattr(owner, "use_adaptive_subdivision", False) for owner in owners)


def fit_modifier(thing: Object) -> None:
    """Leaves the modifier after the artist's if the object needs it, and takes it away if not."""
    after_artists = [one.name for one in thing.modifiers[len(artists_modifiers(thing)):]]
    if MODIFIER in thing.modifiers and not (needs_modifier(thing) and MODIFIER in after_artists):
        thing.modifiers.remove(thing.modifiers[MODIFIER])
    if MODIFIER not in thing.modifiers and needs_modifier(thing):
        add_modifier(thing, MODIFIER).show_in_editmode = False


def has_preview(thing: Object) -> bool:
    return PREVIEW in thing.modifiers


def set_preview(thing: Object, shown: bool) -> None:
    """A modifier draws the occlusion alone, in the viewport only. The materials are not touched."""
    if shown and not has_preview(thing):
        add_modifier(thing, PREVIEW).show_render = False
    elif not shown and has_preview(thing):
        thing.modifiers.remove(thing.modifiers[PREVIEW])


def remove_unused() -> None:
    groups = bpy.data.node_groups
    for blocks, name in ((groups, MODIFIER), (groups, PREVIEW), (bpy.data.materials, PREVIEW), (groups, SHADER_GROUP),
                         (groups, COLOR_GROUP)):
        if (block := blocks.get((name, None))) and block.users == block.use_fake_user:
            blocks.remove(block)
