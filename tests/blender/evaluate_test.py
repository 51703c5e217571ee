"""The add-on's evaluator against the conformance vectors. It needs NumPy, but not Blender."""

import importlib
import json
import sys
import types
import unittest
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
VECTORS = ROOT / "runtime/evaluate/conformance"
sys.modules["gloam"] = types.ModuleType("gloam")  # The package itself would import bpy.
sys.modules["gloam"].__path__ = [str(ROOT / "baker/blender/gloam")]
Bake = importlib.import_module("gloam.evaluate").Bake


class Evaluator(unittest.TestCase):
    def test_gives_the_values_of_every_case_without_a_clip(self):
        vectors = json.loads((VECTORS / "vectors.json").read_text())
        cases = [case for case in vectors["cases"] if not case["clips"]]
        self.assertGreater(len(cases), 30)
        for case in cases:
            joints = {name: np.reshape(numbers, (4, 3)).T for name, numbers in case["joints"].items()}
            hidden = np.array(case["hidden"]) if "hidden" in case else None
            values = Bake((VECTORS / case["file"]).read_bytes()).evaluate(case["weights"], joints, hidden)
            np.testing.assert_allclose(values, case["values"], rtol=0, atol=vectors["tolerance"])

    def test_refuses_other_and_later_and_cut_files(self):
        data = (VECTORS / "all.gloam").read_bytes()
        for bad, cause in ((b"glTF" + data[4:], "not a"), (data[:4] + b"\3" + data[5:], "later"), (data[:-4], "cut")):
            self.assertRaisesRegex(ValueError, cause, Bake, bad)


unittest.main()
