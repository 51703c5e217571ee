"""The add-on in a Blender without a window. scripts/test-blender runs this."""

import itertools
import math
import os
import sys
from pathlib import Path

import bpy
import numpy as np
from bpy_extras.node_shader_utils import PrincipledBSDFWrapper

sys.path.append(os.path.dirname(__file__))
from support import (EEVEE, InEmptyScene, Model, addon, bake, corners_of, gloam, problems, report,  # noqa: E402
                     run_tests, select, without_addon)


def add_square(name, size, height):
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata([(x * size, y * size, height) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))], [], [(0, 1, 2, 3)])
    thing = bpy.data.objects.new(name, mesh)
    bpy.context.scene.collection.objects.link(thing)
    return thing


def add_key(thing, name, lift):
    if not thing.data.shape_keys:
        thing.shape_key_add()
    key = thing.shape_key_add(name=name, from_mix=False)
    key.value = 0
    for point in key.data:
        point.co.z += lift
    return key


def open_under_lid(height):
    """One less the form factor of a square, 2 wide, from a point under its middle."""
    slant = math.hypot(1, height)
    return 1 - 4 * math.atan(1 / slant) / (math.pi * slant)


class ProbeUnderLid(InEmptyScene):
    """A tiny square, 1 under a lid whose shape key lifts it by 1."""

    def setUp(self):
        super().setUp()
        self.probe, self.lid = add_square("probe", 0.001, 0), add_square("lid", 1, 1)
        self.lift = add_key(self.lid, "lift", 1)
        select(self.probe, self.lid)

    def expect_height(self, height, probe=None):
        np.testing.assert_allclose(corners_of(probe or self.probe)[1], open_under_lid(height), atol=0.005)

    def bake(self):
        bake(flags="--rays 4096")

    def test_follows_a_key_its_animation_and_its_mute(self):
        self.bake()
        self.expect_height(1)
        self.lift.keyframe_insert("value", frame=1)
        self.lift.value = 1
        self.expect_height(2)
        self.lift.keyframe_insert("value", frame=9)
        for frame, height in ((1, 1), (9, 2)):
            bpy.context.scene.frame_set(frame)
            self.expect_height(height)
        self.lift.mute = True
        self.expect_height(1)

    def test_a_removable_object_takes_its_shadow_with_it(self):
        bake(flags="--rays 4096 --removable lid")
        for hide in (self.lid.hide_set, lambda hidden: setattr(self.lid, "hide_viewport", hidden)):
            hide(True)
            self.expect_height(math.inf)
            hide(False)
            self.expect_height(1)
        self.lid.hide_render = True
        self.assertEqual(problems(), "")
        self.assertGreater(self.rendered_value(), 0.995)
        self.lid.hide_render = False
        self.lid.hide_set(True)
        self.assertAlmostEqual(self.rendered_value(), open_under_lid(1), delta=0.005)
        bpy.data.objects.remove(self.lid)
        self.expect_height(math.inf)

    def rendered_value(self):
        """What the probe's attribute has in a render."""
        scene, seen = bpy.context.scene, []
        if not scene.camera:
            scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
            scene.collection.objects.link(scene.camera)
        scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 1, False
        scene.render.resolution_percentage = 1

        def look(_scene, depsgraph):
            if depsgraph.mode == "RENDER":
                seen.append(self.probe.evaluated_get(depsgraph).data.attributes["gloam_occlusion"].data[0].value)

        bpy.app.handlers.frame_change_post.append(look)
        bpy.ops.render.render()
        bpy.app.handlers.frame_change_post.remove(look)
        return seen[-1]

    def test_an_object_has_a_strength_and_one_that_is_not_removable_names_the_flag(self):
        self.bake()
        self.probe.gloam_strength = 0.5
        self.probe.update_tag()
        np.testing.assert_allclose(corners_of(self.probe)[1], (1 + open_under_lid(1)) / 2, atol=0.005)
        self.lid.hide_render = True
        self.assertIn("--removable", problems())

    def test_bakes_modifiers_masks_and_relative_keys(self):
        displace = self.lid.modifiers.new("up", "DISPLACE")
        displace.direction, displace.mid_level, displace.strength = "Z", 0, 0.5
        self.lid.modifiers.new("more faces", "TRIANGULATE")
        self.lid.vertex_groups.new(name="half").add(range(4), 0.5, "REPLACE")
        further = add_key(self.lid, "further", 3)
        further.relative_key, further.vertex_group = self.lift, "half"
        self.lift.driver_add("value").driver.expression = "0"
        self.bake()
        self.expect_height(1.5)
        further.value = 1
        self.expect_height(2.5)
        self.assertEqual(addon.store.open_bake(self.lid["gloam_bake"]).warnings, [])
        self.assertEqual(len(self.lid.modifiers), 2)

    def test_a_hard_edge_has_a_value_for_each_side(self):
        bpy.ops.mesh.primitive_cube_add(size=0.002, location=(0, 0, 0.01))
        cube = bpy.context.object
        select(cube, self.lid)
        self.bake()
        values = corners_of(cube)[1].reshape(6, 4)
        for face, own in zip(cube.data.polygons, values):
            if abs(face.normal.z) > 0.5:
                np.testing.assert_allclose(own, open_under_lid(0.989) if face.normal.z > 0 else 1, atol=0.005)

    def test_is_saved_and_survives_renaming_and_duplicating(self):
        self.bake()
        self.probe.name = "renamed"
        path = str(Path("saved.blend").absolute())
        bpy.ops.wm.save_as_mainfile(filepath=path)
        bpy.ops.wm.open_mainfile(filepath=path)
        bpy.ops.object.duplicate()
        bpy.data.objects["lid.001"].data.shape_keys.key_blocks["lift"].value = 1
        self.expect_height(1, bpy.data.objects["renamed"])
        self.expect_height(2, bpy.data.objects["renamed.001"])

    def test_copies_follow_their_own_parts_whatever_their_names(self):
        self.bake()
        bpy.ops.object.duplicate()
        probe, lid = bpy.data.objects["probe.001"], bpy.data.objects["lid.001"]
        probe.name, lid.name = "a probe", "the other lid"
        probe.location.x = lid.location.x = 5
        lid.data.shape_keys.key_blocks["lift"].value = 1
        self.expect_height(1)
        self.expect_height(2, probe)

    def test_copies_that_share_a_mesh_have_their_own_values(self):
        self.bake()
        select(self.probe)
        bpy.ops.object.duplicate(linked=True)
        select(self.lid)
        bpy.ops.object.duplicate()
        probe, lid = bpy.data.objects["probe.001"], bpy.data.objects["lid.001"]
        self.assertEqual(probe.data, self.probe.data)
        lid.data.shape_keys.key_blocks["lift"].value = 1
        self.expect_height(1)
        self.expect_height(2, probe)

    def test_bakes_the_whole_character_as_it_renders(self):
        bpy.ops.mesh.primitive_cube_add(size=0.5)
        cage = bpy.context.object
        cage.display_type, cage.hide_render = "WIRE", True
        self.probe.parent = self.lid.parent = cage
        self.lid.hide_set(True)
        for shown in ("show_viewport", "show_render"):
            displace = self.lid.modifiers.new(shown, "DISPLACE")
            displace.direction, displace.mid_level, displace.strength = "Z", 0, 0.5 if shown == "show_render" else 3
            displace.show_viewport = displace.show_render = False
            setattr(displace, shown, True)
        select(self.probe)
        self.bake()
        self.expect_height(1.5)
        self.assertNotIn("gloam_bake", cage)

    def test_keys_that_share_only_a_generic_name_stay_apart(self):
        self.lift.name = "Key 1"
        far = add_square("far", 0.1, -50)
        add_key(far, "Key 1", 1).value = 1
        select(self.probe, self.lid, far)
        self.bake()
        self.expect_height(1)
        self.lift.value = 1
        self.expect_height(2)

    def test_follows_an_animated_object(self):
        self.lid.shape_key_clear()
        for frame in (1, 9):
            self.lid.location.z = frame / 8 - 1 / 8
            self.lid.keyframe_insert("location", frame=frame)
        bake("BEST")
        self.lid.name = "renamed"
        for frame, height in ((1, 1), (9, 2)):
            bpy.context.scene.frame_set(frame)
            np.testing.assert_allclose(corners_of(self.probe)[1], open_under_lid(height), atol=0.03)
            self.assertEqual(problems(), "")

    def test_takes_in_the_head_round_loose_teeth_or_names_it(self):
        bpy.ops.mesh.primitive_cube_add(size=0.5)
        head = bpy.context.object
        select(self.probe)
        self.assertIn("no part of it: Cube", report().before[-1][1])
        add_key(head, "open", 1)
        add_key(self.probe, "open", 1)
        self.assertCountEqual(addon.operators.selected_meshes(bpy.context), [self.probe, head])

    def test_leaves_out_a_modifier_whose_faces_change_and_says_so_first(self):
        self.lid.modifiers.new("weld", "WELD")
        for point in add_key(self.lid, "shrink", 0).data[:2]:
            point.co.x = 0
        self.assertIn("lid: 'weld' may make other faces", report().before[-1][1])
        self.bake()
        self.expect_height(1)
        self.assertIn("'weld' is left out", addon.store.open_bake(self.lid["gloam_bake"]).warnings[0])

    def test_is_removed_without_a_trace(self):
        def inventory():
            return ([sorted(blocks.keys()) for blocks in (bpy.data.texts, bpy.data.node_groups, bpy.data.materials)],
                    [(list(thing.keys()), thing.modifiers.keys(), sorted(thing.data.attributes.keys()),
                      len(thing.data.materials)) for thing in bpy.data.objects],
                    bpy.context.scene.render.use_lock_interface, bpy.context.scene.gloam.flags)

        before = inventory()
        self.bake()
        self.bake()
        bpy.ops.gloam.preview()
        self.assertEqual(len(bpy.data.texts), 1)
        bpy.ops.gloam.remove()
        self.assertEqual(inventory(), before)

    def test_refuses_with_the_cause_and_changes_nothing(self):
        self.assertRaisesRegex(RuntimeError, "--rays needs a whole number", bake, flags="--rays many")
        self.probe.data.attributes.new("gloam_occlusion", "FLOAT", "POINT")
        self.assertRaisesRegex(RuntimeError, "attribute of its own", bake)
        bpy.ops.object.select_all(action="DESELECT")
        self.assertRaisesRegex(RuntimeError, "Select a character", bake)
        self.assertEqual(len(bpy.data.texts), 0)

    def test_exports_for_each_engine(self):
        for engine in ("THREE", "GODOT", "VIEW"):
            bpy.ops.gloam.export(engine=engine, quality="DRAFT", filepath=f"für {engine}.glb")
            rows = gloam("values", f"für {engine}.glb", "--weights", "lift=1").split()
            row = next(line for line in rows if "probe" in line)
            self.assertAlmostEqual(float(row.split(",")[-1]), open_under_lid(2), delta=0.02)
            self.assertEqual(Path(f"für {engine}.gloam").exists(), engine == "GODOT")

    def render_frames(self, engine):
        """The probe's pixel in frames 1 and 2, through the node group."""
        scene = bpy.context.scene
        scene.render.engine = engine
        scene.render.filepath = str(Path("frame#").absolute())
        bpy.ops.render.render(animation=True)
        return [bpy.data.images.load(str(Path(f"frame{frame}.exr").absolute())).pixels[4 * 36] for frame in (1, 2)]

    def test_renders_follow_the_animation(self):
        self.bake()
        for frame in (1, 2):
            self.lift.value = frame - 1
            self.lift.keyframe_insert("value", frame=frame)
        material = addon.nodes.preview_material()
        tree = material.node_tree
        tree.links.new(tree.nodes["Group"].outputs["Color"], tree.nodes["Material Output"].inputs["Surface"])
        self.probe.data.materials.append(material)
        bpy.ops.object.camera_add(location=(0, 0, 0.5), rotation=(0, 0, 0))
        scene = bpy.context.scene
        scene.camera = bpy.context.object
        scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", 0.001
        scene.frame_end, scene.render.resolution_x, scene.render.resolution_y = 2, 8, 8
        scene.render.image_settings.file_format = "OPEN_EXR"
        scene.cycles.samples, scene.cycles.use_denoising, scene.eevee.taa_render_samples = 1, False, 1
        for engine, scene.render.use_persistent_data in itertools.product(("CYCLES", EEVEE), (False, True)):
            np.testing.assert_allclose(self.render_frames(engine), [open_under_lid(1), open_under_lid(2)], atol=0.005)
        scene.render.use_persistent_data = False
        with without_addon():
            for engine in ("CYCLES", EEVEE):
                np.testing.assert_allclose(self.render_frames(engine), 1, atol=1e-3)


class TexturedFloor(InEmptyScene):
    """One quad, 1 under a lid that shades its middle and hardly its corners."""

    def setUp(self):
        super().setUp()
        self.floor, self.lid = add_square("floor", 3, 0), add_square("lid", 1, 1)
        self.material = bpy.data.materials.new("floor")
        self.material.use_nodes = self.material.use_backface_culling = True
        self.floor.data.materials.append(self.material)
        select(self.floor, self.lid)
        self.assertEqual(bpy.ops.gloam.unwrap(), {"FINISHED"})

    def expect_middle(self, expected):
        scene = bpy.context.scene
        for scene.render.engine in ("CYCLES", EEVEE):
            bpy.ops.render.render(write_still=True)
            self.assertAlmostEqual(bpy.data.images.load(scene.render.filepath).pixels[4 * 36], expected, delta=0.02)

    def test_renders_show_the_map_and_what_is_painted_on_it(self):
        scene, tree = bpy.context.scene, self.material.node_tree
        group = addon.nodes.add_node(tree, "ShaderNodeGroup", 0, node_tree=addon.nodes.color_group())
        tree.links.new(group.outputs["Occlusion"], tree.nodes["Material Output"].inputs["Surface"])
        before = len(tree.nodes)
        scene.gloam.texture = "256"
        bake()
        bpy.ops.object.camera_add(location=(0, 0, 0.5), rotation=(0, 0, 0))
        scene.camera = bpy.context.object
        scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", 0.001
        scene.render.resolution_x = scene.render.resolution_y = 8
        scene.render.image_settings.file_format, scene.render.filepath = "OPEN_EXR", str(Path("middle.exr").absolute())
        scene.cycles.samples, scene.cycles.use_denoising, scene.eevee.taa_render_samples = 1, False, 1
        self.expect_middle(open_under_lid(1))
        self.floor.gloam_strength = 0.5
        self.expect_middle((1 + open_under_lid(1)) / 2)
        self.floor.gloam_strength = 1
        image = bpy.data.images["floor_occlusion"]
        image.pixels.foreach_set(np.ones(len(image.pixels), np.float32))
        image.update()
        self.expect_middle(1)
        select(self.floor)
        bpy.ops.gloam.remove()
        self.assertEqual(len(tree.nodes), before)

    def test_the_export_for_any_viewer_has_a_map_on_the_new_uvs(self):
        self.assertEqual([(one.name, one.active) for one in self.floor.data.uv_layers], [("UVMap", True), ("gloam", False)])
        self.assertEqual(set(bpy.context.selected_objects), {self.floor, self.lid})
        bpy.context.scene.gloam.flags = "--rays 64"
        bpy.ops.gloam.export(engine="STOCK", quality="DRAFT", filepath="stock.glb")
        self.assertEqual(Model(Path("stock.glb")).json["materials"][0]["occlusionTexture"]["texCoord"], 1)
        self.assertIn("Passed", gloam("verify", "stock.glb", "--tolerance", 0.02))


class FromRelease2(InEmptyScene):
    """release2.blend is the probe and the lid, baked by release 2's add-on. The probe is mirrored and subdivided, and has
    the node group before its Base Color. The collection "character" has both, and the key is 0 in frame 1 and 1 in frame 2.
    """

    path = str(Path(__file__).with_name("release2.blend"))

    def expect_bake(self, probe):
        for frame in (1, 2):
            bpy.context.scene.frame_set(frame)
            for probe.modifiers["Subdivision"].levels in (1, 2):
                np.testing.assert_allclose(corners_of(probe)[1], open_under_lid(frame), atol=0.005)

    def test_opens_with_its_bake_and_again_once_saved(self):
        bpy.ops.wm.open_mainfile(filepath=self.path)
        self.expect_bake(bpy.data.objects["probe"])
        self.assertNotIn("gloam_occlusion", bpy.data.objects["probe"].data.attributes)
        data = bpy.data
        self.assertEqual(list(map(len, (data.scenes, data.objects, data.meshes, data.shape_keys, data.actions))),
                         [1, 2, 2, 1, 1])
        bpy.ops.wm.save_as_mainfile(filepath=str(Path("upgraded.blend").absolute()))
        bpy.ops.wm.revert_mainfile()
        self.expect_bake(bpy.data.objects["probe"])
        select(bpy.data.objects["probe"])
        if bpy.app.version[:2] == (3, 4):  # Release 2's checksum of a modifier differs from one Blender to the next.
            self.assertEqual(problems(), "")

    def test_is_appended_and_linked_with_its_bake(self):
        for link in (False, True):
            self.setUp()
            with bpy.data.libraries.load(self.path, link=link) as (_, wanted):
                wanted.collections = ["character"]
            bpy.context.scene.collection.children.link(wanted.collections[0])
            bpy.context.view_layer.update()
            self.expect_bake(bpy.data.objects["probe"])
            self.assertTrue(bpy.context.scene.render.use_lock_interface)

    def test_its_wiring_is_exported_past_and_mended(self):
        bpy.ops.wm.open_mainfile(filepath=self.path)
        select(bpy.data.objects["probe"])
        bpy.ops.gloam.export(engine="THREE", quality="DRAFT", filepath="old.glb")
        material, = Model(Path("old.glb")).json["materials"]
        np.testing.assert_allclose(material["pbrMetallicRoughness"]["baseColorFactor"], (0.8, 0.2, 0.1, 1), atol=1e-6)
        self.assertIn("find no base colour in skin", str(report().after))
        bpy.ops.gloam.add_to_materials()
        wrapper = PrincipledBSDFWrapper(bpy.data.materials["skin"])
        np.testing.assert_allclose(wrapper.base_color[:3], (0.8, 0.2, 0.1), atol=1e-6)
        self.assertNotIn("base colour", str(report().after))


run_tests(sys.modules[__name__])
