"""What the panel's buttons do. From a button a bake runs in the background; from a script it blocks."""

# mypy: allow-subclassing-any, disable-error-code="valid-type"

import subprocess
from pathlib import Path
from typing import Any, Optional

import bpy  # type: ignore[import]
import numpy as np

from . import character, evaluate, live, nodes, settings, store
from .job import Job, start_program

# For the panel: the job that is running, and what the last one had to say that no bake holds.
job: Optional[Job] = None
messages: list[tuple[str, str]] = []  # An icon and a text.


def cancel_job() -> None:
    if job:
        job.cancel()


def redraw(context: Any) -> None:
    for window in context.window_manager.windows:
        for area in window.screen.areas:
            if area.type == "VIEW_3D":
                area.tag_redraw()


def selected_characters(context: Any) -> list[list[character.Object]]:
    chosen = set(context.selected_objects)
    return [meshes for meshes in store.characters(context.scene.objects) if chosen.intersection(character.with_rig(meshes))]


class JobOperator(bpy.types.Operator):
    """Runs a job on the selection. A subclass gives start() and finish()."""

    quality: bpy.props.EnumProperty(name="Quality", items=settings.QUALITIES, options={"HIDDEN", "SKIP_SAVE"},
                                    description="By default, the scene's")
    blocks = True
    timer: Any = None

    @classmethod
    def poll(cls, context: Any) -> bool:
        return job is None and context.mode in {"OBJECT", "POSE"}

    def chosen_quality(self, context: Any) -> str:
        return str(self.quality if self.properties.is_property_set("quality") else context.scene.gloam.quality)

    def fail(self, message: str) -> set[str]:
        messages.append(("CANCEL", message))
        self.report({"ERROR"}, message)
        return {"CANCELLED"}

    def execute(self, context: Any) -> set[str]:
        global job
        messages.clear()
        try:
            meshes = character.selected_meshes(context)
            character.check_bakeable(meshes)
            job = self.start(context, meshes, settings.bake_flags(self.chosen_quality(context), context.scene.gloam.flags))
        except ValueError as error:
            return self.fail(str(error))
        if self.blocks or bpy.app.background:
            return self.conclude(context)
        self.timer = context.window_manager.event_timer_add(0.2, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> set[str]:
        if event.type != "TIMER":
            return {"PASS_THROUGH"}
        redraw(context)
        return {"PASS_THROUGH"} if job and job.is_running() else self.conclude(context)

    def cancel(self, context: Any) -> None:
        """Blender calls this when it quits, or opens another file."""
        if self.timer:
            cancel_job()
            self.conclude(context)

    def conclude(self, context: Any) -> set[str]:
        global job
        assert job
        if self.timer:
            context.window_manager.event_timer_remove(self.timer)
        try:
            job.wait()
            if job.cancelled:
                return {"CANCELLED"}
            if job.error:
                raise ValueError(job.error)
            self.finish(context, job)
            for warning in job.warnings:
                self.report({"WARNING"}, warning)
            return {"FINISHED"}
        except ValueError as error:
            return self.fail(str(error))
        finally:
            job.close()
            job = None


class Bake(JobOperator):
    """Bake occlusion for the selected character, into the attribute gloam_occlusion"""

    bl_idname = "gloam.bake"
    bl_label = "Bake"
    bl_options = {"UNDO"}

    def invoke(self, context: Any, _event: Any) -> set[str]:
        self.blocks = False
        return self.execute(context)

    def start(self, context: Any, meshes: list[character.Object], flags: list[str]) -> Job:
        store.check_attribute_is_free(meshes)
        self.fingerprints = {thing.name: character.fingerprint(thing, nodes.PREVIEW) for thing in meshes}
        return Job(settings.find_program(context), list(self.fingerprints), flags, None)

    def finish(self, context: Any, done: Job) -> None:
        data = (done.folder / "model.gloam").read_bytes()
        bake = evaluate.Bake(data)
        parts = {}
        with np.load(done.folder / "corners.npz") as found:
            for (name, fingerprint), places in zip(self.fingerprints.items(), found.values()):
                if name not in bpy.data.objects:
                    raise ValueError(f"{name} was renamed or deleted during the bake; bake again")
                corners = np.full(len(places), -1)
                for surface in bake.surfaces:
                    own = (places[:, 0] == surface.primitive) & (surface.node == name)
                    corners[own] = surface.first_vertex + places[own, 1]
                parts[bpy.data.objects[name]] = store.Part(corners, fingerprint)
        summary = (f"{self.chosen_quality(context).title()}: {len(bake.targets)} shape keys and {len(bake.joints)} "
                   f"bones, in {done.seconds():.0f} s")
        store.save(data, parts, summary, done.warnings)
        settings.lock_interface(context.scene)
        live.update(context.scene, context.evaluated_depsgraph_get())


class Export(JobOperator):
    """Write the selected character as glTF, baked for an engine"""

    bl_idname = "gloam.export"
    bl_label = "Export"

    engine: bpy.props.EnumProperty(name="For", items=[
        ("THREE", "three.js", "A .glb file for gloam's web package, which Babylon.js can use too"),
        ("GODOT", "Godot", "A .glb and a .gloam file for gloam's Godot add-on"),
        ("VIEW", "gloam-view", "A .glb file, which is then opened in gloam-view")])
    filepath: bpy.props.StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})
    filter_glob: bpy.props.StringProperty(default="*.glb", options={"HIDDEN"})

    def invoke(self, context: Any, _event: Any) -> set[str]:
        self.blocks = False
        self.filepath = str(Path(bpy.data.filepath or "character.blend").with_suffix(".baked.glb"))
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def start(self, context: Any, meshes: list[character.Object], flags: list[str]) -> Job:
        if not self.filepath:
            raise ValueError("Give the export a filepath")
        self.output = Path(bpy.path.ensure_ext(bpy.path.abspath(self.filepath), ".glb")).absolute()
        opens_viewer = self.engine == "VIEW" and not bpy.app.background
        self.viewer = settings.find_program(context, "gloam-view") if opens_viewer else ""
        layout = ["--layout", "index"] if self.engine == "GODOT" else []
        return Job(settings.find_program(context), [thing.name for thing in meshes], flags + layout, self.output)

    def finish(self, _context: Any, done: Job) -> None:
        messages.append(("CHECKMARK", f"Exported {self.output.name}"))
        messages.extend(("ERROR", warning) for warning in done.warnings)
        if self.viewer:
            start_program([self.viewer, str(self.output)], subprocess.DEVNULL)


class Cancel(bpy.types.Operator):
    """Stop the bake, and change nothing"""

    bl_idname = "gloam.cancel"
    bl_label = "Cancel"

    def execute(self, _context: Any) -> set[str]:
        cancel_job()
        return {"FINISHED"}


class BakedOperator(bpy.types.Operator):
    bl_options = {"UNDO"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        return context.mode in {"OBJECT", "POSE"} and bool(selected_characters(context))


class Preview(BakedOperator):
    """Show the occlusion alone in the viewport, or the materials again"""

    bl_idname = "gloam.preview"
    bl_label = "Preview"

    def execute(self, context: Any) -> set[str]:
        meshes = [thing for group in selected_characters(context) for thing in group]
        shown = not any(map(nodes.has_preview, meshes))
        for thing in meshes:
            nodes.set_preview(thing, shown)
        view = context.space_data
        if shown and view and view.type == "VIEW_3D" and view.shading.type in {"WIREFRAME", "SOLID"}:
            view.shading.type = "MATERIAL"
        return {"FINISHED"}


class Remove(BakedOperator):
    """Remove the bake, its attribute and all else that gloam added"""

    bl_idname = "gloam.remove"
    bl_label = "Remove"

    def execute(self, context: Any) -> set[str]:
        store.remove([thing for group in selected_characters(context) for thing in group])
        messages.clear()
        if not store.characters(context.scene.objects):
            settings.reset(context.scene)
        return {"FINISHED"}
