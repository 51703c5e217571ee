"""What the panel's buttons do. From a button a bake runs in the background; from a script it blocks."""

# mypy: allow-subclassing-any, disable-error-code="valid-type"

import subprocess
from pathlib import Path
from typing import Any, Optional

import bpy  # type: ignore[import]
import numpy as np

from . import changes, character, checks, copies, evaluate, live, maps, materials, nodes, settings, store
from .glb import Model
from .job import Job, start_program
from .layouts import Layout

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


def selected_meshes(context: Any) -> list[character.Object]:
    """The whole of the selected character. What was baked together stays together."""
    baked = [thing for copy in copies.selected(context) for thing in copy.parts.values()]
    return character.whole_character(context, [*context.selected_objects, *baked])


def read_part(found: Any, number: int, snapshot: store.Snapshot, bake: evaluate.Bake) -> store.Part:
    """From what prepare.py wrote."""
    places, unbaked = found[f"{number} places"], len(bake.rest)
    corners = np.full(len(places), unbaked)
    targets = {}
    for surface in (one for one in bake.surfaces if one.node == snapshot.name):
        own = places[:, 0] == surface.primitive
        corners[own] = surface.first_vertex + places[own, 1]
        targets = {name: target for name, target in zip(found[f"{number} keys"].tolist(), surface.targets.tolist())
                   if target < len(bake.targets) and target != bake.target_numbers.get(name)}
    sizes = [key.split()[1] for key in found.files if key.startswith(f"{number} ") and key.endswith(" indices")]
    layouts = {size: Layout.of(corners[found[f"{number} {size} indices"]], found[f"{number} {size} weights"],
                               found[f"{number} {size} vertices"], unbaked + 1) for size in sizes}
    return store.Part(snapshot, layouts, targets)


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

    def texture_size(self, context: Any) -> int:
        return int(context.scene.gloam.texture)

    def flags_for(self, context: Any, meshes: list[character.Object]) -> list[str]:
        flags = settings.bake_flags(self.chosen_quality(context), context.scene.gloam.flags)
        given = {flag.partition("=")[0] for flag in flags}
        if "--texture" not in given and (size := self.texture_size(context)):
            flags += ["--texture", str(size)]
            given.add("--texture")
        if "--texture" in given and "--uv-set" not in given:
            flags += ["--uv-set", str(maps.uv_set(meshes))]
        return flags

    def fail(self, message: str) -> set[str]:
        messages.append(("CANCEL", message))
        self.report({"ERROR"}, message)
        return {"CANCELLED"}

    def execute(self, context: Any) -> set[str]:
        global job
        messages.clear()
        try:
            meshes = selected_meshes(context)
            if obstacle := checks.obstacle_to_export(context, meshes):
                raise ValueError(obstacle)
            for limit in checks.limits(context, meshes):
                self.report({"WARNING"}, limit)
            job = self.start(context, meshes, self.flags_for(context, meshes))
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
        if obstacle := checks.obstacle_to_bake(meshes):
            raise ValueError(obstacle)
        self.snapshots = [changes.snapshot(thing) for thing in meshes]
        return Job(settings.find_program(context), meshes, flags, None)

    def finish(self, context: Any, done: Job) -> None:
        data = (done.folder / "model.gloam").read_bytes()
        bake = evaluate.Bake(data)
        parts = {}
        with np.load(done.folder / "layouts.npz") as found:
            for number, snapshot in enumerate(self.snapshots):
                if (thing := bpy.data.objects.get((snapshot.name, None))) is None:
                    raise ValueError(f"{snapshot.name} was renamed or deleted during the bake; bake again")
                parts[thing] = read_part(found, number, snapshot, bake)
        for copy in copies.among(context.scene.objects):  # Parts of an earlier bake that no longer render.
            if not parts.keys().isdisjoint(copy.shown):
                store.remove(thing for thing in copy.shown if thing not in parts)
        summary = (f"{self.chosen_quality(context).title()}: {len(bake.targets)} shape keys and {len(bake.joints)} "
                   f"bones, in {done.seconds():.0f} s")
        store.save(data, parts, summary, done.warnings)
        for material in materials.of(parts):
            maps.remove_map(material)
        if store.references_in(data) is not None:
            maps.add_maps(Model(done.folder / "baked.glb"), list(parts))
        settings.lock_interface(context.scene)
        live.refresh(context.evaluated_depsgraph_get())


class Export(JobOperator):
    """Write the selected character as glTF, baked for an engine"""

    bl_idname = "gloam.export"
    bl_label = "Export"

    engine: bpy.props.EnumProperty(name="For", items=[
        ("THREE", "three.js", "A .glb file for gloam's web package, which Babylon.js can use too"),
        ("GODOT", "Godot", "A .glb and a .gloam file for gloam's Godot add-on"),
        ("VIEW", "gloam-view", "A .glb file, which is then opened in gloam-view"),
        ("STOCK", "Any glTF Viewer", "A .glb file with occlusion maps, which need none of gloam's code")])
    filepath: bpy.props.StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})
    filter_glob: bpy.props.StringProperty(default="*.glb", options={"HIDDEN"})

    def invoke(self, context: Any, _event: Any) -> set[str]:
        self.blocks = False
        self.filepath = str(Path(bpy.data.filepath or "character.blend").with_suffix(".baked.glb"))
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def texture_size(self, context: Any) -> int:
        return super().texture_size(context) or (settings.USUAL_TEXTURE if self.engine == "STOCK" else 0)

    def start(self, context: Any, meshes: list[character.Object], flags: list[str]) -> Job:
        if not self.filepath:
            raise ValueError("Give the export a filepath")
        self.output = Path(bpy.path.ensure_ext(bpy.path.abspath(self.filepath), ".glb")).absolute()
        opens_viewer = self.engine == "VIEW" and not bpy.app.background
        self.viewer = settings.find_program(context, "gloam-view") if opens_viewer else []
        layout = ["--layout", "index"] if self.engine == "GODOT" else []
        return Job(settings.find_program(context), meshes, flags + layout, self.output)

    def finish(self, _context: Any, done: Job) -> None:
        messages.append(("CHECKMARK", f"Exported {self.output.name}"))
        messages.extend(("ERROR", warning) for warning in done.warnings)
        if self.viewer:
            start_program([*self.viewer, str(self.output)], subprocess.DEVNULL)


class Unwrap(bpy.types.Operator):
    """Give the selected character a new UV map for the texture, by Smart UV Project. Its own UV maps stay"""

    bl_idname = "gloam.unwrap"
    bl_label = "Unwrap"
    bl_options = {"UNDO"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        return job is None and context.mode in {"OBJECT", "POSE"}

    def execute(self, context: Any) -> set[str]:
        meshes = selected_meshes(context)
        try:
            if not meshes:
                raise ValueError("Select a character")
            if fixed := [thing for thing in meshes if thing.data.library or thing.hide_select or not thing.visible_get()]:
                raise ValueError(f"Cannot unwrap what is hidden, unselectable or linked: {character.names_of(fixed)}")
            maps.unwrap(context, meshes, int(context.scene.gloam.texture) or settings.USUAL_TEXTURE)
        except ValueError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        self.report({"INFO"}, f"The texture will use the new UV map {maps.UV_MAP}")
        return {"FINISHED"}


class Cancel(bpy.types.Operator):
    """Stop the bake, and change nothing"""

    bl_idname = "gloam.cancel"
    bl_label = "Cancel"

    def execute(self, _context: Any) -> set[str]:
        cancel_job()
        return {"FINISHED"}


class BakedOperator(bpy.types.Operator):
    """Changes the selected characters that have a bake. A subclass gives change()."""

    bl_options = {"UNDO"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        return context.mode in {"OBJECT", "POSE"}

    def execute(self, context: Any) -> set[str]:
        meshes = [thing for copy in copies.selected(context) for thing in copy.shown]
        if not meshes:
            self.report({"ERROR"}, "Select a character that has a bake")
            return {"CANCELLED"}
        if linked := [thing for thing in meshes if not self.can_change(thing)]:
            self.report({"ERROR"}, f"{linked[0].name} is linked from another file; do this there")
            return {"CANCELLED"}
        self.change(context, meshes)
        return {"FINISHED"}

    def can_change(self, thing: character.Object) -> bool:
        return not character.is_linked(thing)


class Preview(BakedOperator):
    """Show the occlusion alone in the viewport, or the materials again"""

    bl_idname = "gloam.preview"
    bl_label = "Preview"

    def can_change(self, thing: character.Object) -> bool:
        return not thing.library

    def change(self, context: Any, meshes: list[character.Object]) -> None:
        shown = not any(map(nodes.has_preview, meshes))
        for thing in meshes:
            nodes.set_preview(thing, shown)
        view = context.space_data
        if shown and view and view.type == "VIEW_3D" and view.shading.type in {"WIREFRAME", "SOLID"}:
            view.shading.type = "MATERIAL"


class AddToMaterials(BakedOperator):
    """Darken the character's materials by the occlusion, in a way that exporters do not see"""

    bl_idname = "gloam.add_to_materials"
    bl_label = "Add to Materials"

    def change(self, _context: Any, meshes: list[character.Object]) -> None:
        messages.clear()
        if skipped := [material for material in materials.of(meshes) if not materials.add_occlusion(material)]:
            messages.append(("ERROR", f"Not changed: {character.names_of(skipped)}. Only a local material that is one "
                             f"Principled BSDF, with no emission, is; in others, use the group {nodes.COLOR_GROUP}."))
            self.report({"WARNING"}, messages[-1][1])
        for material in materials.of(meshes):
            maps.link_map(material)


class Remove(BakedOperator):
    """Remove the bake and all else that gloam added"""

    bl_idname = "gloam.remove"
    bl_label = "Remove"

    def change(self, context: Any, meshes: list[character.Object]) -> None:
        for thing in meshes:
            thing.property_unset("gloam_strength")
        store.remove(meshes)
        messages.clear()
        others = list(filter(store.is_baked, bpy.data.objects))
        for material in set(materials.of(meshes)).difference(materials.of(others)):
            materials.remove_occlusion(material)
            maps.remove_map(material)
        if not others:
            nodes.remove_unused()
            settings.reset(context.scene)
