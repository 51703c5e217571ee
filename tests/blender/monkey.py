"""A small character that is built as artists build them, and a shot to render it in."""

import bmesh
import bpy
from mathutils import Matrix

FRAMES = (1, 2, 3, 4)


def adopt(name, collection, material):
    thing = bpy.context.object
    thing.name = thing.data.name = name
    bpy.ops.object.transform_apply()
    thing.users_collection[0].objects.unlink(thing)
    collection.objects.link(thing)
    thing.data.materials.append(material)
    return thing


def modify(thing, kind, **settings):
    modifier = thing.modifiers.new(kind.title(), kind)
    for name, value in settings.items():
        setattr(modifier, name, value)
    return modifier


def skin(thing, rig, bone):
    thing.parent = rig
    thing.vertex_groups.new(name=bone).add(range(len(thing.data.vertices)), 1, "REPLACE")
    modify(thing, "ARMATURE", object=rig)


def add_key(thing, name, moves, offset):
    if not thing.data.shape_keys:
        thing.shape_key_add()
    key = thing.shape_key_add(name=name, from_mix=False)
    key.value = 0
    for point in key.data:
        if moves(point.co):
            point.co = [a + b for a, b in zip(point.co, offset)]
    return key


def add_material(name, color=None):
    """With no colour, it has a texture with holes."""
    material = bpy.data.materials.new(name)
    material.use_nodes = True
    tree = material.node_tree
    inputs = tree.nodes["Principled BSDF"].inputs
    if color:
        inputs["Base Color"].default_value = color
        return material
    texture = tree.nodes.new("ShaderNodeTexImage")
    texture.image, texture.interpolation = bpy.data.images.new(name, 2, 2, alpha=True), "Closest"
    texture.image.pixels = [0.1, 0.3, 0.8, 1] * 3 + [0, 0, 0, 0]
    texture.image.pack()
    tree.links.new(texture.outputs["Color"], inputs["Base Color"])
    tree.links.new(texture.outputs["Alpha"], inputs["Alpha"])
    material.blend_method = "CLIP"
    return material


def add_rig(collection):
    rig = bpy.data.objects.new("rig", bpy.data.armatures.new("rig"))
    collection.objects.link(rig)
    bpy.context.view_layer.objects.active = rig
    bpy.ops.object.mode_set(mode="EDIT")
    for name, head, parent in (("neck", (0, 0, -1), None), ("ear.L", (0.9, 0.3, 0), "neck"),
                               ("ear.R", (-0.9, 0.3, 0), "neck"), ("hat", (0, 0, 1), "neck")):
        bone = rig.data.edit_bones.new(name)
        bone.head, bone.tail = head, (*head[:2], head[2] + 0.5)
        bone.parent = parent and rig.data.edit_bones[parent]
    bpy.ops.object.mode_set(mode="OBJECT")
    for bone in rig.pose.bones:
        bone.rotation_mode = "XYZ"
    return rig


def add_head(collection, rig, material):
    """The left half, with Mirror, Armature and Subdivision Surface."""
    bpy.ops.mesh.primitive_monkey_add()
    head = adopt("head", collection, material)
    half = bmesh.new()
    half.from_mesh(head.data)
    bmesh.ops.delete(half, geom=[vertex for vertex in half.verts if vertex.co.x < -1e-4])
    for face in half.faces:
        face.smooth = True
    half.to_mesh(head.data)
    modify(head, "MIRROR")
    skin(head, rig, "neck")
    modify(head, "SUBSURF", levels=0, render_levels=1)
    ear = [vertex.index for vertex in head.data.vertices if vertex.co.x > 0.9]
    head.vertex_groups["neck"].remove(ear)
    head.vertex_groups.new(name="ear.L").add(ear, 1, "REPLACE")
    head.vertex_groups.new(name="ear.R")
    add_key(head, "jaw", lambda point: point.z < -0.72, (0, -0.1, -0.4))
    add_key(head, "brow", lambda point: point.z > 0.4 and point.y < -0.5, (0, -0.25, 0))
    off = add_key(head, "off", lambda point: True, (0, 0, 3))
    off.value, off.mute = 1, True
    return head


def animate(rig, head):
    """The jaw by an NLA strip, the neck and one ear by an action, and the brow by a driver."""
    keys = head.data.shape_keys
    for frame, amount in ((FRAMES[0], 0), (FRAMES[-1], 1)):
        keys.key_blocks["jaw"].value = amount
        keys.key_blocks["jaw"].keyframe_insert("value", frame=frame)
        for name, angle in (("neck", 0.4), ("ear.L", -0.9)):
            rig.pose.bones[name].rotation_euler.y = angle * amount
            rig.pose.bones[name].keyframe_insert("rotation_euler", frame=frame)
    keys.animation_data.nla_tracks.new().strips.new("talk", FRAMES[0], keys.animation_data.action)
    keys.animation_data.action = None
    driver = keys.key_blocks["brow"].driver_add("value").driver
    driver.type = "SUM"
    target = driver.variables.new().targets[0]
    target.id, target.data_path = rig, 'pose.bones["neck"].rotation_euler[1]'


def build():
    """Returns the collection "monkey", which is in the scene."""
    collection = bpy.data.collections.new("monkey")
    bpy.context.scene.collection.children.link(collection)
    fur, felt = add_material("fur", (0.6, 0.35, 0.2, 1)), add_material("felt")
    rig = add_rig(collection)
    head = add_head(collection, rig, fur)

    bpy.ops.mesh.primitive_cylinder_add(vertices=8, radius=0.6, depth=0.1, location=(0, -0.2, 1.05))
    hat = adopt("hat", collection, fur)
    hat.parent, hat.parent_type, hat.parent_bone = rig, "BONE", "hat"
    hat.matrix_parent_inverse = (rig.data.bones["hat"].matrix_local @ Matrix.Translation((0, 0.5, 0))).inverted()

    bpy.ops.mesh.primitive_plane_add(size=0.3, location=(0, -0.85, -0.95))
    beard = adopt("beard", collection, fur)
    modify(beard, "SURFACE_DEFORM", target=bpy.data.objects.new("proxy", head.data))
    proxy = beard.modifiers[0].target
    collection.objects.link(proxy)
    proxy.parent, proxy.hide_render, proxy.display_type = rig, True, "WIRE"
    modify(proxy, "MIRROR")
    modify(proxy, "ARMATURE", object=rig)
    modify(proxy, "TRIANGULATE", quad_method="FIXED")
    bpy.context.view_layer.objects.active = beard
    bpy.ops.object.surfacedeform_bind(modifier=beard.modifiers[0].name)
    modify(beard, "SOLIDIFY", thickness=0.1)

    bpy.ops.mesh.primitive_cube_add(size=0.15, location=(-0.4, -0.3, -1.2))
    beads = adopt("beads", collection, fur)
    beads.vertex_groups.new(name="kept").add(range(6), 1, "REPLACE")
    modify(beads, "MASK", vertex_group="kept")
    modify(beads, "ARRAY", count=4, relative_offset_displace=(1.5, 0, 0))
    skin(beads, rig, "neck")
    add_key(beads, "jaw", lambda point: True, (0, 0, -0.2))

    bpy.ops.mesh.primitive_uv_sphere_add(segments=6, ring_count=4, radius=0.15, location=(0, -0.9, -0.2))
    nose = adopt("nose", collection, fur)
    skin(nose, rig, "neck")
    add_key(nose, "sniff", lambda point: True, (0, 0, 0.1))

    bpy.ops.mesh.primitive_grid_add(x_subdivisions=4, y_subdivisions=4, size=1.5, location=(0, 1.2, -0.9),
                                    rotation=(0.6, 0, 0))
    cape = adopt("cape", collection, felt)
    skin(cape, rig, "neck")
    cape.vertex_groups.new(name="pin").add(range(5), 1, "REPLACE")
    modify(cape, "CLOTH").settings.vertex_group_mass = "pin"
    add_key(cape, "billow", lambda point: True, (0, 0.1, 0))
    animate(rig, head)
    return collection


def set_up_shot(width, height, across):
    """From the front, under a white sky. The picture is `across` units wide."""
    scene = bpy.context.scene
    bpy.ops.object.camera_add(location=(0, -8, -0.2), rotation=(1.5708, 0, 0))
    scene.camera = bpy.context.object
    scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", across
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = 1, 1, 1
    scene.frame_start, scene.frame_end = FRAMES[0], FRAMES[-1]
    scene.render.resolution_x, scene.render.resolution_y, scene.render.film_transparent = width, height, True
    scene.render.image_settings.file_format, scene.render.image_settings.color_mode = "OPEN_EXR", "RGBA"
    scene.cycles.samples, scene.cycles.use_denoising, scene.eevee.taa_render_samples = 4, False, 2
