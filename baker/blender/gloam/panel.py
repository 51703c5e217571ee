"""The panel in the 3D viewport's sidebar."""

# mypy: allow-subclassing-any

import textwrap
import time
from typing import Any

import bpy  # type: ignore[import]

from . import live, nodes, operators, store
from .character import Object

SECONDS_BETWEEN_CHECKS = 0.5


def problems_of(meshes: list[Object]) -> list[str]:
    changed = [thing.name for thing in meshes if store.has_changed(thing)]
    missing = live.missing_joints(meshes)
    return ([f"{', '.join(changed)} changed since the bake. Bake again."] * bool(changed) +
            [f"The bake follows {', '.join(missing[:3])}, which is gone or renamed. Bake again."] * bool(missing))


class ProblemCache:
    """Checking reads every shape key, which is too slow for each redraw."""

    def __init__(self) -> None:
        self.key: Any = None
        self.expiry = 0.0
        self.problems: list[str] = []

    def get(self, context: Any, groups: list[list[Object]]) -> list[str]:
        key = [(thing.name, thing.mode, thing[store.BAKE]["id"]) for meshes in groups for thing in meshes]
        if key != self.key or (time.monotonic() > self.expiry and not context.screen.is_animation_playing):
            self.problems = [problem for meshes in groups for problem in problems_of(meshes)]
            self.key, self.expiry = key, time.monotonic() + SECONDS_BETWEEN_CHECKS
        return self.problems


_problems = ProblemCache()


class Panel(bpy.types.Panel):
    bl_idname = "VIEW3D_PT_gloam"
    bl_label = "Ambient Occlusion"
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "gloam"

    def paragraph(self, context: Any, icon: str, text: str) -> None:
        """A label does not wrap by itself."""
        letters = int((context.region.width / context.preferences.system.ui_scale - 75) / 6)
        column = self.layout.column(align=True)
        column.scale_y = 0.8
        for number, line in enumerate(textwrap.wrap(text, max(letters, 10))):
            column.label(text=line, icon="BLANK1" if number else icon, translate=False)

    def draw_bakes(self, context: Any, groups: list[list[Object]]) -> None:
        row = self.layout.row(align=True)
        row.operator("gloam.preview", icon="SHADING_RENDERED", depress=any(map(nodes.has_preview, groups[0])))
        row.operator("gloam.remove", icon="TRASH")
        for problem in _problems.get(context, groups):
            self.paragraph(context, "FILE_REFRESH", problem)
        stored = store.open_bake(groups[0][0][store.BAKE])
        self.paragraph(context, "CHECKMARK", stored.summary)
        for warning in stored.warnings:
            self.paragraph(context, "ERROR", warning)

    def draw(self, context: Any) -> None:
        layout = self.layout
        layout.prop(context.scene.gloam, "quality", expand=True)
        layout.prop(context.scene.gloam, "flags")
        row = layout.row()
        row.scale_y = 1.5
        if job := operators.job:
            row.label(text=f"Baking, {job.progress:.0%}" if job.stage == "Baking" else job.stage, icon="TIME")
            row.operator("gloam.cancel")
        else:
            row.operator("gloam.bake")
        if groups := operators.selected_characters(context):
            self.draw_bakes(context, groups)
        layout.label(text="Export for:")
        row = layout.row(align=True)
        for engine, name in (("THREE", "three.js"), ("GODOT", "Godot"), ("VIEW", "Viewer")):
            row.operator("gloam.export", text=name).engine = engine
        for icon, text in operators.messages:
            self.paragraph(context, icon, text)
