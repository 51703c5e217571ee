"""Puts the occlusion into the artist's materials, and takes it out again.

The glTF and FBX exporters read a colour only from what is linked straight to a Principled BSDF. So the occlusion comes
after that node. The FBX exporter also needs the node linked straight to an output, so a second, inactive one is added.
"""

from typing import Any, Iterable, Optional

import bpy  # type: ignore[import]

from . import nodes
from .character import Object

SPARE_OUTPUT = "gloam: for exporters"


def of(meshes: Iterable[Object]) -> list[Any]:
    return list(dict.fromkeys(slot.material for thing in meshes for slot in thing.material_slots if slot.material))


def source_of(socket: Any) -> Optional[Any]:
    return socket.links[0].from_socket if socket.is_linked else None


def feed(tree: Any, target: Any, like: Any) -> None:
    """Gives one input the link or the value of another."""
    if source := source_of(like):
        tree.links.new(source, target)
        return
    for link in target.links:
        tree.links.remove(link)
    if target.type == like.type != "SHADER":
        target.default_value = like.default_value


def bypass(tree: Any, node: Any) -> None:
    """Removes one of the add-on's groups, and leaves the tree as if the occlusion were 1."""
    for target in [link.to_socket for link in node.outputs[0].links]:
        feed(tree, target, node.inputs[0])
    for target in [link.to_socket for output in node.outputs[1:] for link in output.links]:
        if target.type in {"VALUE", "RGBA", "VECTOR"}:
            target.default_value = 1 if target.type == "VALUE" else [1] * len(target.default_value)
    tree.nodes.remove(node)


def color_group_before(principled: Any) -> Optional[Any]:
    source = source_of(principled.inputs["Base Color"])
    return source.node if source and source.name == "Color" and nodes.is_group(source.node, nodes.COLOR_GROUP) else None


def hides_color(material: Any) -> bool:
    """Whether a group stands between a colour and a Principled BSDF, as release 2's manual advised."""
    return bool(material.node_tree) and any(node.type == "BSDF_PRINCIPLED" and color_group_before(node)
                                            for node in material.node_tree.nodes)


def emits(principled: Any) -> bool:
    color = principled.inputs.get("Emission Color") or principled.inputs["Emission"]  # Renamed in Blender 4.0.
    strength = principled.inputs["Emission Strength"]
    return bool((color.is_linked or any(color.default_value[:3])) and (strength.is_linked or strength.default_value))


def add_occlusion(material: Any) -> bool:
    """Returns whether the material has it now. Where it had, the group takes the shader's alpha again."""
    tree = material.node_tree
    output = tree and tree.get_output_node("ALL")
    shader = output and source_of(output.inputs["Surface"])
    if not shader or material.library:
        return False
    group = shader.node if nodes.is_group(shader.node, nodes.SHADER_GROUP) else None
    shader = source_of(group.inputs["Shader"]) if group else shader
    if not shader or shader.node.type != "BSDF_PRINCIPLED" or emits(shader.node):
        return group is not None
    principled = shader.node
    if group is None:
        group = nodes.add_node(tree, "ShaderNodeGroup", 0, node_tree=nodes.shader_group())
        spare = nodes.add_node(tree, "ShaderNodeOutputMaterial", 0, name=SPARE_OUTPUT, label="For exporters", hide=True)
        group.location, spare.location = ((output.location.x, output.location.y + up) for up in (180, 230))
        output.is_active_output = True
        for source, target in ((shader, spare.inputs["Surface"]), (shader, group.inputs["Shader"]),
                               (group.outputs[0], output.inputs["Surface"])):
            tree.links.new(source, target)
    feed(tree, group.inputs["Alpha"], principled.inputs["Alpha"])
    if old := color_group_before(principled):
        feed(tree, group.inputs["Strength"], old.inputs["Strength"])
        feed(tree, principled.inputs["Base Color"], old.inputs["Color"])
        if not any(socket.is_linked for socket in old.outputs):
            tree.nodes.remove(old)
    return True


def remove_groups(tree: Any, names: Iterable[str]) -> None:
    for node in [node for name in names for node in tree.nodes if nodes.is_group(node, name)]:
        bypass(tree, node)
    if spare := tree.nodes.get(SPARE_OUTPUT):
        tree.nodes.remove(spare)


def remove_occlusion(material: Any) -> None:
    """Undoes add_occlusion. What the artist wired stays."""
    if material.node_tree and not material.library:
        remove_groups(material.node_tree, [nodes.SHADER_GROUP])


def remove_everywhere() -> None:
    """For the copy of the file that is exported."""
    for tree in [*(material.node_tree for material in bpy.data.materials), *bpy.data.node_groups]:
        if tree:
            remove_groups(tree, [nodes.SHADER_GROUP, nodes.COLOR_GROUP])
