"""The Blender add-on: bakes with the gloam program, and keeps an attribute in step with the pose."""

import bpy  # type: ignore[import]

from . import live, operators, panel, settings

bl_info = {
    "name": "gloam",
    "description": "Ambient occlusion that follows shape keys and bones",
    "author": "The gloam project",
    "version": (0, 3, 0),
    "blender": (3, 4, 0),
    "location": "3D Viewport > Sidebar > gloam",
    "category": "Mesh",
}

CLASSES = (settings.Preferences, settings.Settings, operators.Bake, operators.Export, operators.Cancel,
           operators.Unwrap, operators.Preview, operators.AddToMaterials, operators.Remove, panel.Panel)


def register() -> None:
    for kind in CLASSES:
        bpy.utils.register_class(kind)
    bpy.types.Scene.gloam = bpy.props.PointerProperty(type=settings.Settings)
    bpy.types.Object.gloam_strength = bpy.props.FloatProperty(
        name="Strength", default=1, min=0, max=1, subtype="FACTOR", description="How much occlusion this object shows")
    live.register()


def unregister() -> None:
    operators.cancel_job()
    live.unregister()
    if bpy.app.timers.is_registered(panel.refresh_report):
        bpy.app.timers.unregister(panel.refresh_report)
    del bpy.types.Scene.gloam, bpy.types.Object.gloam_strength
    for kind in reversed(CLASSES):
        bpy.utils.unregister_class(kind)
