"""A whole character, with and without a bake: in the viewport, in renders, in exports, and linked into a shot."""

import os
import subprocess
import sys
import unittest
from pathlib import Path

import bpy
import numpy as np

sys.path.append(os.path.dirname(__file__))
import monkey  # noqa: E402
from support import (EEVEE, Model, addon, bake, corners_of, errors_against, gloam, problems, read, report,  # noqa: E402
                     run_tests, select, set_keys)

PARTS = ("head", "hat", "beard", "beads", "nose", "cape")


def path(name):
    return str(Path(name).absolute())


def open_file(name):
    bpy.ops.wm.open_mainfile(filepath=path(name))
    bpy.context.scene.frame_set(1)
    select(bpy.data.objects["rig"])


def pixels(name):
    image = bpy.data.images.load(path(name))
    return np.reshape(image.pixels[:], (image.size[1], image.size[0], 4))


def render(engine, name):
    scene = bpy.context.scene
    scene.render.engine, scene.render.filepath = engine, path(f"{name}#")
    bpy.ops.render.render(animation=True)
    return np.array([pixels(f"{name}{frame}.exr") for frame in monkey.FRAMES])


def positions(name):
    return read(bpy.data.objects[name].evaluated_get(bpy.context.evaluated_depsgraph_get()).data.vertices, "co", 3)


class RiggedMonkey(unittest.TestCase):
    """plain.blend is monkey.py's character. baked.blend is the same, after Bake and Add to Materials."""

    @classmethod
    def setUpClass(cls):
        bpy.ops.wm.read_homefile(use_empty=True)
        monkey.build()
        monkey.set_up_shot(32, 32, 3.6)
        bpy.context.scene.frame_set(1)
        bpy.ops.wm.save_as_mainfile(filepath=path("plain.blend"))
        select(bpy.data.objects["nose"])
        bake("BEST", "--rays 32")
        Path("baked.glb").replace("monkey.glb")
        bpy.context.scene.gloam.flags = ""
        bpy.ops.gloam.add_to_materials()
        bpy.ops.wm.save_as_mainfile(filepath=path("baked.blend"))

    def with_and_without(self, measure):
        results = []
        for name in ("baked.blend", "plain.blend"):
            open_file(name)
            results.append(measure())
        return results

    def test_each_subdivision_level_has_the_values_of_the_rendered_mesh(self):
        open_file("baked.blend")
        head = bpy.data.objects["head"]
        head.data.shape_keys.animation_data_clear()
        set_keys({"jaw": 0.7})
        cage = corners_of(head)[1]
        head.modifiers["Subsurf"].levels = 1
        parts = [bpy.data.objects[name] for name in ("head", "hat")]
        self.assertLess(errors_against(parts, "monkey.glb", "--weights", "jaw=0.7").max(), 0.001)
        # Subdividing makes a quad for each corner, in order, and the cage's vertex is the lowest of its four.
        quads = read(head.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.loops, "vertex_index", kind=np.int32)
        lowest = 4 * np.arange(len(cage)) + quads.reshape(-1, 4).argmin(axis=1)
        np.testing.assert_allclose(cage, corners_of(head)[1][lowest], atol=1e-6)
        self.assertEqual(problems(), "")

    def test_the_viewport_moves_the_same_and_keeps_the_cloth_cache(self):
        def scrub():
            found = []
            for frame in (1, 2, 3, 4, 2, 4, 3):
                bpy.context.scene.frame_set(frame)
                found += [positions(name) for name in PARTS]
            self.assertFalse(bpy.data.objects["cape"].modifiers["Cloth"].point_cache.is_outdated)
            return np.vstack(found)

        np.testing.assert_array_equal(*self.with_and_without(scrub))

    def test_renders_have_the_same_outline_and_are_darker(self):
        for engine, blurred in (("CYCLES", False), ("CYCLES", True), (EEVEE, False), (EEVEE, True)):
            def frames():
                scene = bpy.context.scene
                scene.render.use_motion_blur = scene.render.use_persistent_data = blurred
                if hasattr(scene.eevee, "use_motion_blur"):
                    scene.eevee.use_motion_blur = blurred
                return render(engine, "frame")

            with self.subTest(engine=engine, blurred=blurred):
                baked, plain = self.with_and_without(frames)
                self.assertGreater(abs(plain[0, ..., 3] - plain[-1, ..., 3]).sum(), 10)
                np.testing.assert_allclose(baked[..., 3], plain[..., 3], atol=0.002)
                for with_bake, without in zip(baked, plain):
                    self.assertTrue(0.5 < with_bake[..., :3].sum() / without[..., :3].sum() < 0.95)

    def test_render_image_and_the_command_line_give_the_frames_of_render_animation(self):
        open_file("baked.blend")
        bpy.data.objects["cape"].hide_render = True  # Cloth needs the frames before.
        frames = render("CYCLES", "frame")
        bpy.ops.wm.save_as_mainfile(filepath=path("farm.blend"))
        subprocess.run([bpy.app.binary_path, "-b", "--addons", addon.__name__, "farm.blend", "-o", path("farm#"), "-a"],
                       check=True, stdout=subprocess.DEVNULL)
        np.testing.assert_allclose([pixels(f"farm{frame}.exr") for frame in monkey.FRAMES], frames, atol=1e-3)
        bpy.context.scene.frame_set(3)
        bpy.context.scene.render.filepath = path("still")
        bpy.ops.render.render(write_still=True)
        np.testing.assert_allclose(pixels("still.exr"), frames[2], atol=1e-3)

    def test_blenders_own_exporters_write_the_same(self):
        def exports():
            bpy.ops.export_scene.gltf(filepath=path("own.glb"))
            bpy.ops.export_scene.fbx(filepath=path("own.fbx"), bake_anim=False)
            fbx = Path("own.fbx").read_bytes()
            return Path("own.glb").read_bytes(), [fbx.count(word) for word in (b"sniff", b"DiffuseColor", b"Texture")]

        baked, plain = self.with_and_without(exports)
        self.assertTrue(baked[0] == plain[0])
        self.assertEqual(baked[1], plain[1])
        self.assertNotIn(0, plain[1])

    def test_exports_what_renders_with_its_animation(self):
        def export():
            bpy.ops.gloam.export(engine="THREE", quality="DRAFT", filepath="export.glb")
            found = Model(Path("export.glb")).json  # Not the bytes: two runs can differ in a last digit.
            return [found[part] for part in ("nodes", "meshes", "materials", "skins", "animations")]

        self.assertEqual(*self.with_and_without(export))
        model = Model(Path("export.glb"))
        nodes = model.mesh_nodes()
        self.assertCountEqual(nodes, PARTS)
        self.assertEqual(model.target_names(nodes["head"])[:2], ["jaw", "brow"])
        self.assertNotIn("off", model.target_names(nodes["head"]))
        self.assertEqual(model.target_names(nodes["beard"])[0], "jaw")
        self.assertEqual(model.mesh_of(nodes["beard"])["weights"][0], 0)

        # The end of each clip, against Blender's own meshes with the weights that the clip gives the head.
        bpy.data.objects["head"].modifiers["Subsurf"].levels = 1
        keys = bpy.data.objects["head"].data.shape_keys
        keys.animation_data_clear()
        self.assertEqual(len(model.json["animations"]), 2)
        for clip in model.json["animations"]:
            name, targets = clip["name"], [one["target"] for one in clip["channels"]]
            channel = clip["channels"][targets.index({"node": nodes["head"], "path": "weights"})]
            for column, key in enumerate(("jaw", "brow")):
                keys.key_blocks[key].value, = model.sample(clip["samplers"][channel["sampler"]], column, np.array([4 / 24]))
            self.assertAlmostEqual(keys.key_blocks["jaw"].value, 1, places=5)
            has_bones = any(target["path"] == "rotation" for target in targets)
            bpy.context.scene.frame_set(4 if has_bones else 1)
            # An engine skins the subdivided mesh, and Blender subdivides the skinned cage. They part a little at the ear.
            tolerance = 0.08 if has_bones else 1e-4
            rows = [row.split(",") for row in gloam("values", "export.glb", "--clip", name, "--time", 4 / 24).split()]
            columns = [rows[0].index(axis) for axis in "xzy"]
            for part in PARTS[:-1]:
                exported = np.array([[float(row[i]) for i in columns] for row in rows if part in row]) * (1, -1, 1)
                thing = bpy.data.objects[part].evaluated_get(bpy.context.evaluated_depsgraph_get())
                own = np.array([thing.matrix_world @ vertex.co for vertex in thing.data.vertices])
                distances = np.linalg.norm(own[:, None] - exported, axis=2)
                self.assertLess(max(distances.min(axis=0).max(), distances.min(axis=1).max()), tolerance, (name, part))

    def test_two_overrides_in_a_shot_each_follow_their_own_pose(self):
        open_file("baked.blend")
        wanted = []
        for angle in (0, 1.2):
            bpy.data.objects["rig"].pose.bones["hat"].rotation_euler.x = angle
            wanted.append({name: corners_of(bpy.data.objects[name])[1] for name in PARTS})
        self.assertGreater(abs(wanted[0]["hat"] - wanted[1]["hat"]).max(), 0.05)

        bpy.ops.wm.read_homefile(use_empty=True)
        with bpy.data.libraries.load(path("baked.blend"), link=True) as (_, linked):
            linked.collections = ["monkey"]
        for name, angle in (("z", 0), ("a", 1.2)):
            collection = linked.collections[0].override_hierarchy_create(bpy.context.scene, bpy.context.view_layer,
                                                                         do_fully_editable=True)
            next(thing for thing in collection.objects if thing.pose).pose.bones["hat"].rotation_euler.x = angle
        bpy.ops.wm.save_as_mainfile(filepath=path("shot.blend"))
        bpy.ops.wm.revert_mainfile()
        bpy.context.scene.frame_set(1)
        for collection, values in zip(bpy.context.scene.collection.children, wanted):
            for thing in collection.objects:
                if (name := thing.override_library.reference.name) in PARTS:
                    np.testing.assert_allclose(corners_of(thing)[1], values[name], atol=1e-5)
        self.assertTrue(bpy.context.scene.render.use_lock_interface)

        select(next(thing for thing in collection.objects if thing.pose))
        self.assertEqual(problems(), "")
        self.assertRaisesRegex(RuntimeError, "bake it there", bake)
        bpy.ops.gloam.export(engine="THREE", quality="DRAFT", filepath="shot.glb")
        self.assertEqual(len(Model(Path("shot.glb")).mesh_nodes()), len(PARTS))

    def test_a_linked_instance_renders_as_the_original(self):
        open_file("baked.blend")
        frames = render("CYCLES", "frame")
        bpy.ops.wm.read_homefile(use_empty=True)
        monkey.set_up_shot(32, 32, 3.6)
        bpy.ops.wm.link(directory=path("baked.blend/Collection") + "/", filename="monkey", instance_collections=True)
        self.assertIn("instance of a collection", report().before[0][1])
        np.testing.assert_allclose(render("CYCLES", "instance"), frames, atol=0.01)

    def test_says_what_has_changed(self):
        things = {}

        def add_part():
            bpy.ops.mesh.primitive_cube_add()
            bpy.context.object.parent = things["rig"]

        for change, message in (
                (lambda: bpy.data.objects.remove(things["hat"]), "Deleted since the bake: hat."),
                (lambda: setattr(things["hat"], "hide_render", True), "hidden in renders: hat."),
                (lambda: setattr(things["hat"].location, "x", 0.01), "Moved since the bake: hat."),
                (lambda: things["nose"].vertex_groups[0].add([0], 0.5, "REPLACE"), "Changed since the bake: nose."),
                (lambda: setattr(things["nose"].data.shape_keys.key_blocks[1].data[0].co, "x", 1), "the bake: nose."),
                (lambda: setattr(things["head"].modifiers["Mirror"], "use_axis", (True, True, False)), "the bake: head."),
                (lambda: setattr(things["head"].modifiers["Subsurf"], "levels", 2), "viewport modifiers: head."),
                (lambda: setattr(things["rig"].data.bones["hat"], "name", "cap"), "renamed: hat."),
                (add_part, "Not in the bake: Cube.")):
            open_file("baked.blend")
            things.update(bpy.data.objects.items())
            change()
            self.assertIn(message, problems())

    def test_posing_moving_and_previewing_are_no_change(self):
        open_file("baked.blend")
        bpy.context.scene.frame_set(3)
        bpy.data.objects["rig"].location.x = 2
        bpy.data.objects["beard"].location.x = 2  # It has no parent.
        bpy.data.objects["hat"].hide_set(True)
        bpy.data.objects["hat"].name = "renamed"
        bpy.ops.gloam.preview()
        self.assertEqual(problems(), "")

    def test_names_its_limits_before_the_work(self):
        open_file("plain.blend")
        monkey.modify(bpy.data.objects["nose"], "MIRROR")
        bpy.ops.object.text_add()
        bpy.context.object.parent = bpy.data.objects["rig"]
        select(bpy.data.objects["rig"])
        said = " ".join(text for _, text in report().before)
        for words in ("cape: 'Cloth' is a simulation", "Move it above the Armature", "only meshes are baked: Text"):
            self.assertIn(words, said)

    def test_remove_leaves_the_file_as_it_was(self):
        def inventory():
            if report().has_bake:
                bpy.ops.gloam.remove()
            trees = [material.node_tree for material in bpy.data.materials]
            return ([sorted(blocks.keys()) for blocks in (bpy.data.texts, bpy.data.node_groups, bpy.data.meshes)],
                    [(list(thing.keys()), thing.modifiers.keys()) for thing in bpy.data.objects],
                    [sorted((link.from_node.name, link.to_node.name) for link in tree.links) for tree in trees],
                    [sorted(tree.nodes.keys()) for tree in trees], bpy.context.scene.render.use_lock_interface)

        self.assertEqual(*self.with_and_without(inventory))


run_tests(sys.modules[__name__])
