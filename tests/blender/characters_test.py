"""The add-on's values on whole characters, against the gloam program's. scripts/test-blender runs this."""

import os
import sys
import unittest
from pathlib import Path

import bpy
import numpy as np
from mathutils import Quaternion

sys.path.append(os.path.dirname(__file__))
from support import InEmptyScene, bake, corners_of, errors_against, gloam, import_model, run_tests, set_keys  # noqa: E402

ASSETS = os.environ.get("GLOAM_TEST_ASSETS")
needs_assets = unittest.skipUnless(ASSETS, "GLOAM_TEST_ASSETS does not name the folder of public test assets")


class Characters(InEmptyScene):
    def check(self, path, weights, joints):
        """A best bake against `gloam values` of its own file, and a draft against a bake of the original."""
        meshes = import_model(path)
        bake()
        gloam("bake", path, "-o", "direct.glb", "--rays", 1024)
        set_keys({"jawOpen": 1})
        # The two bakes have other rays, whose noise is up to 0.006 RMS.
        direct = np.percentile(errors_against(meshes, "direct.glb", "--weights", "jawOpen=1"), 99)

        bake("BEST", "--rays 8")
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
