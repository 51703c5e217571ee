"""The add-on in a Blender without a window. scripts/test-blender runs this."""

import math
import os
import shutil
import sys
import unittest
from pathlib import Path
from unittest import mock

import bpy
import numpy as np
from mathutils import Quaternion

sys.path.append(os.path.dirname(__file__))
from support import corners_of, errors_against, gloam, import_model, install, run_tests, select, set_keys  # noqa: E402

addon = install()
ASSETS = os.environ.get("GLOAM_TEST_ASSETS")
needs_assets = unittest.skipUnless(ASSETS, "GLOAM_TEST_ASSETS does not name the folder of public test assets")


def bake(quality="DRAFT", flags=""):
    """Also keeps the job's own baked file, as baked.glb."""
    close = addon.job.Job.close

    def keep_and_close(job):
        if not job.error:
            shutil.copy(job.folder / "baked.glb", "baked.glb")
        close(job)

    bpy.context.scene.gloam.flags = flags
    with mock.patch.object(addon.job.Job, "close", keep_and_close):
        assert bpy.ops.gloam.bake(quality=quality) == {"FINISHED"}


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


class InEmptyScene(unittest.TestCase):
    def setUp(self):
        bpy.ops.wm.read_homefile(use_empty=True)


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
        self.assertIn("'more faces' is left out", addon.store.open_bake(self.lid["gloam_bake"]).warnings[0])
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

    def test_says_when_the_mesh_has_changed(self):
        self.bake()
        self.lift.value = 0.5
        bpy.ops.gloam.preview()
        self.assertEqual(addon.panel.problems_of([self.probe, self.lid]), [])
        self.lift.data[0].co.x += 0.1
        self.assertIn("lid changed", addon.panel.problems_of([self.probe, self.lid])[0])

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
        for engine in ("CYCLES", "BLENDER_EEVEE"):
            np.testing.assert_allclose(self.render_frames(engine), [open_under_lid(1), open_under_lid(2)], atol=0.005)
        select(self.probe)
        bpy.ops.gloam.remove()
        np.testing.assert_allclose(self.render_frames("CYCLES"), 1, atol=1e-3)


class Characters(InEmptyScene):
    def check(self, path, weights, joints):
        """A best bake against `gloam values` of its own file, and a draft against a bake of the original."""
        meshes = import_model(path)
        bake()
        gloam("bake", path, "-o", "direct.glb", "--rays", 1024)
        set_keys({"jawOpen": 1})
        # The two bakes have other rays, whose noise is up to 0.006 RMS.
        direct = np.percentile(errors_against(meshes, "direct.glb", "--weights", "jawOpen=1"), 99)

        bake("BEST", "--rays 32")
        set_keys(weights)
        pose = ["--weights", ",".join(f"{name}={weight}" for name, weight in weights.items())]
        unposed = np.concatenate([corners_of(thing)[1] for thing in meshes])
        armature = next(thing for thing in bpy.data.objects if thing.type == "ARMATURE")
        for name, degrees in joints.items():
            armature.pose.bones[name].rotation_quaternion = Quaternion(np.radians(degrees))
            pose += ["--joint", f"{name}={','.join(map(str, degrees))}"]
        largest = errors_against(meshes, "baked.glb", *pose).max()
        print(f"{Path(path).name}: largest error {largest:.5f}; 99% within {direct:.3f} of the original's bake")
        self.assertLess(largest, 0.005)
        self.assertLess(direct, 0.025)
        self.assertGreater(abs(np.concatenate([corners_of(thing)[1] for thing in meshes]) - unposed).max(), 0.1)

    def test_the_ogre(self):
        self.check("ogre.glb", {"jawOpen": 0.6, "mouthSmileLeft": 0.5}, {"head": (20, 25, 0)})

    @needs_assets
    def test_a_human(self):
        self.check(f"{ASSETS}/human.glb", {"jawOpen": 0.6, "mouthClose": 0.6, "eyeBlinkLeft": 0.5},
                   {"jaw": (10, 0, 0), "upperarm01.L": (10, 0, -30)})


run_tests(sys.modules[__name__])
