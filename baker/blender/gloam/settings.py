"""The add-on's preferences, and a scene's settings."""

# mypy: allow-subclassing-any, disable-error-code="valid-type"

import shlex
from pathlib import Path
from typing import Any

import bpy  # type: ignore[import]

from . import programs

QUALITIES = [("DRAFT", "Draft", "Takes seconds. Right at rest and for each shape key alone; it does not follow bones"),
             ("BEST", "Best", "Right in mixes of shape keys, and in any pose of the bones")]
TEXTURES = [("0", "None", "Only the vertices have occlusion"),
            *((str(size), str(size), "Also bake an occlusion map of this size for each material, for finer shadows")
              for size in (256, 512, 1024, 2048, 4096))]
USUAL_TEXTURE = 1024


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    program: bpy.props.StringProperty(
        name="gloam program", subtype="FILE_PATH",
        description="Leave it empty to use the one beside the add-on, or on the path")
    node: bpy.props.StringProperty(
        name="Node.js", subtype="FILE_PATH",
        description="It runs the add-on's own baker where there is no gloam program. Leave it empty to search for it")

    def draw(self, _context: Any) -> None:
        self.layout.prop(self, "program")
        self.layout.prop(self, "node")


class Settings(bpy.types.PropertyGroup):
    quality: bpy.props.EnumProperty(name="Quality", items=QUALITIES, default="BEST")
    texture: bpy.props.EnumProperty(name="Texture", items=TEXTURES, default="0")
    flags: bpy.props.StringProperty(
        name="Flags", description="More flags for gloam bake, such as --distance 0.3 --two-sided Hair*")
    locked_interface: bpy.props.BoolProperty(description="Whether it was gloam that turned on Lock Interface")


def find_program(context: Any, name: str = "gloam") -> list[str]:
    """The start of its command line. Raises ValueError."""
    addon = context.preferences.addons.get(__package__)
    chosen = [bpy.path.abspath(getattr(addon.preferences, key)) if addon else "" for key in ("program", "node")]
    return programs.find(name, Path(__file__).parent, *chosen)


def bake_flags(quality: str, more: str) -> list[str]:
    words = shlex.shlex(more, posix=True)
    words.whitespace_split = True
    words.escape = words.commenters = ""  # Windows paths have backslashes.
    try:
        return ["--best"] * (quality == "BEST") + list(words)
    except ValueError as error:
        raise ValueError("Flags: a quotation mark is not closed") from error


def lock_interface(scene: Any) -> None:
    """A render runs the add-on in its own thread, so the artist must not edit meanwhile. This turns it on only once."""
    if scene and not (scene.render.use_lock_interface or scene.gloam.locked_interface or scene.library):
        scene.render.use_lock_interface = scene.gloam.locked_interface = True


def reset(scene: Any) -> None:
    if scene.gloam.locked_interface:
        scene.render.use_lock_interface = False
    scene.property_unset("gloam")
