"""The add-on's preferences, and a scene's settings."""

# mypy: allow-subclassing-any, disable-error-code="valid-type"

import os
import shlex
import shutil
from pathlib import Path
from typing import Any

import bpy  # type: ignore[import]

QUALITIES = [("DRAFT", "Draft", "Takes seconds. Right at rest and for each shape key alone; it does not follow bones"),
             ("BEST", "Best", "Right in mixes of shape keys, and in any pose of the bones")]


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    program: bpy.props.StringProperty(
        name="gloam program", subtype="FILE_PATH",
        description="Leave it empty to use the one beside the add-on, or on the path")

    def draw(self, _context: Any) -> None:
        self.layout.prop(self, "program")


class Settings(bpy.types.PropertyGroup):
    quality: bpy.props.EnumProperty(name="Quality", items=QUALITIES, default="BEST")
    flags: bpy.props.StringProperty(
        name="Flags", description="More flags for gloam bake, such as --distance 0.3 --two-sided Hair*")
    locked_interface: bpy.props.BoolProperty(description="Whether it was gloam that turned on Lock Interface")


def find_program(context: Any, name: str = "gloam") -> str:
    """From the preferences, beside the add-on or on the path. Raises ValueError."""
    addon = context.preferences.addons.get(__package__)
    if addon and addon.preferences.program:
        chosen = Path(bpy.path.abspath(addon.preferences.program))
        path = chosen if name == "gloam" else chosen.with_name(name + chosen.suffix)
        if not path.is_file():
            raise ValueError(f"There is no {path}; correct the gloam program in the add-on's preferences")
        return str(path)
    here = Path(__file__).parent
    found = shutil.which(name, path=os.pathsep.join([str(here), str(here.parent), os.environ.get("PATH", "")]))
    if found is None:
        raise ValueError(f"The {name} program was not found; give its place in the add-on's preferences")
    return found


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
