"""How the add-on finds a baker. It needs neither Blender nor a baker."""

import os
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

sys.path.append(str(Path(__file__).parents[2] / "baker/blender/gloam"))  # The package itself would import bpy.
programs = __import__("programs")


class Finding(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.enterContext(mock.patch.dict(os.environ, PATH=str(self.root / "bin"), HOME=str(self.root)))
        self.enterContext(mock.patch.object(programs, "NODE_FOLDERS", ["~/brew"]))

    def add(self, name):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(0o755)
        return str(path)

    def find(self, name="gloam", **preferences):
        return programs.find(name, self.root / "addons/gloam", **preferences)

    def test_prefers_a_native_program(self):
        script, node = self.add("addons/gloam/gloam-baker/src/command.js"), self.add("bin/node")
        self.assertEqual(self.find(), [node, script])
        self.assertRaisesRegex(ValueError, "gloam-view program was not found", self.find, "gloam-view")
        native = self.add("bin/gloam")
        self.assertEqual(self.find(), [native])

    def test_finds_node_off_the_path(self):
        self.add("addons/gloam/gloam-baker/src/command.js")
        self.assertRaisesRegex(ValueError, "needs Node.js", self.find)
        newest = [self.add(f".nvm/versions/node/v{version}/bin/node") for version in ("8.17.0", "22.1.0")][1]
        self.assertEqual(self.find()[0], newest)
        for name, preferences in (("brew/node", {}), ("own/node", {"node": str(self.root / "own/node")})):
            node = self.add(name)
            self.assertEqual(self.find(**preferences)[0], node)
        self.assertRaisesRegex(ValueError, "There is no gone", self.find, node="gone")

    def test_runs_the_script_behind_npms_command(self):
        script, node = self.add("npm/node_modules/gloam-baker/src/command.js"), self.add("bin/node")
        self.assertEqual(self.find(program=self.add("npm/gloam.cmd")), [node, script])
        (self.root / "bin/gloam").symlink_to(script)
        self.assertEqual(self.find(), [node, script])


if __name__ == "__main__":
    unittest.main()
