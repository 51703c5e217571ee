"""The panel in the 3D viewport's sidebar."""

# mypy: allow-subclassing-any

import textwrap
import time
from typing import Any, Optional

import bpy  # type: ignore[import]

from . import changes, checks, copies, live, materials, nodes, operators, store
from .character import is_linked, names_of

PAUSE = 0.5  # Seconds with no change, after which the panel looks at the character again.


class Report:
    """What the panel says of the selection. Making it reads every shape key and weight, so it is kept."""

    def __init__(self, context: Any) -> None:
        self.time = time.monotonic()
        self.key = Report.key_of(context)
        meshes, baked = operators.selected_meshes(context), copies.selected(context)
        export_obstacle = checks.obstacle_to_export(context, meshes)
        obstacle = export_obstacle or checks.obstacle_to_bake(meshes)
        self.can_export, self.can_bake = not export_obstacle, not obstacle
        self.before = [("MESH_DATA", names_of(meshes))] if meshes else []
        self.before += [("INFO", obstacle)] if obstacle else []
        self.before += [("ERROR", limit) for limit in checks.limits(context, meshes)]
        self.has_bake = bool(baked)
        self.is_linked = any(map(is_linked, meshes))
        self.has_preview = any(map(nodes.has_preview, meshes))
        self.after = [("FILE_REFRESH", problem) for copy in baked for problem in changes.problems_of(context, copy)]
        if hiding := list(filter(materials.hides_color, materials.of(meshes))):
            self.after.append(("ERROR", f"Blender's own exporters find no base colour in {names_of(hiding)}. "
                               "Press Add to Materials to rewire it."))
        if baked:
            self.after += [("CHECKMARK", baked[0].stored.summary), *(("ERROR", text) for text in baked[0].stored.warnings)]

    @staticmethod
    def key_of(context: Any) -> Any:
        return context.mode, operators.job is None, [thing.as_pointer() for thing in context.selected_objects]


_report: Optional[Report] = None
_window = 0


def refresh_report() -> Optional[float]:
    """A timer, so that posing never waits for it."""
    global _report
    windows = [window for window in bpy.context.window_manager.windows if window.as_pointer() == _window]
    if not windows or bpy.app.is_job_running("RENDER"):
        return None
    with bpy.context.temp_override(window=windows[0]):
        if _report and _report.key == Report.key_of(bpy.context) and time.monotonic() < live.last_update + PAUSE:
            return PAUSE / 2
        _report = Report(bpy.context)
    operators.redraw(bpy.context)
    return None


def report_of(context: Any) -> Optional[Report]:
    """The last report. If that is out of date, the panel is drawn again when there is a new one."""
    global _window
    if not _report or _report.key != Report.key_of(context) or _report.time < live.last_update:
        _window = context.window.as_pointer()
        if not bpy.app.timers.is_registered(refresh_report):
            bpy.app.timers.register(refresh_report)
    return _report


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

    def draw_bake(self, report: Report) -> None:
        column = self.layout.column(align=True)
        row = column.row(align=True)
        row.operator("gloam.preview", icon="SHADING_RENDERED", depress=report.has_preview)
        if not report.is_linked:
            row.operator("gloam.remove", icon="TRASH")
            column.operator("gloam.add_to_materials", icon="MATERIAL")

    def draw(self, context: Any) -> None:
        layout, report = self.layout, report_of(context)
        layout.prop(context.scene.gloam, "quality", expand=True)
        row = layout.row(align=True)
        row.prop(context.scene.gloam, "texture")
        row.operator("gloam.unwrap", text="", icon="UV")
        layout.prop(context.scene.gloam, "flags")
        if report is None:
            return
        for icon, text in report.before:
            self.paragraph(context, icon, text)
        row = layout.row()
        row.scale_y = 1.5
        if job := operators.job:
            row.label(text=f"Baking, {job.progress:.0%}" if job.stage == "Baking" else job.stage, icon="TIME")
            row.operator("gloam.cancel")
        else:
            row.enabled = report.can_bake
            row.operator("gloam.bake")
        if report.has_bake:
            self.draw_bake(report)
            if store.is_baked(context.object):
                layout.prop(context.object, "gloam_strength", text=f"Strength on {context.object.name}", translate=False)
            if not context.scene.render.use_lock_interface:
                self.paragraph(context, "ERROR", "Turn on Render > Lock Interface, or an edit during a render may crash.")
        for icon, text in report.after:
            self.paragraph(context, icon, text)
        layout.label(text="Export for:")
        column = layout.column(align=True)
        column.enabled = report.can_export
        row = column.row(align=True)
        for engine, name in (("THREE", "three.js"), ("GODOT", "Godot"), ("VIEW", "Viewer")):
            row.operator("gloam.export", text=name).engine = engine
        column.operator("gloam.export", text="Any glTF Viewer").engine = "STOCK"
        for icon, text in operators.messages:
            self.paragraph(context, icon, text)
