"""Clicks the panel's buttons in a real window, and takes panel.png. scripts/test-blender runs this under Xvfb."""

import os
import subprocess
import sys
import time
import traceback

import bpy
import numpy as np
from mathutils import Euler

sys.path.append(os.path.dirname(__file__))
import monkey  # noqa: E402
from support import EEVEE, addon, bake, corners_of, import_model, select, set_keys  # noqa: E402

bpy.context.preferences.view.show_splash = False
bpy.context.preferences.view.show_tooltips = False


def view():
    window = bpy.context.window_manager.windows[0]
    area = next(area for area in window.screen.areas if area.type == "VIEW_3D")
    return {"window": window, "area": area, "region": next(region for region in area.regions if region.type == "UI")}


def xdotool(*words):
    subprocess.run(["xdotool", *map(str, words)], check=True)


def point_at(across, down):
    """A share of the sidebar's width, and pixels from its top."""
    window, _, region = view().values()
    xdotool("mousemove", window.x + int(region.x + across * region.width), window.height - region.y - region.height + down)


def click(operator, across=0.6):
    """Moves down the sidebar until the button under the pointer is the operator's."""
    for down in range(50, 400, 12):
        point_at(across, down)
        yield
        yield
        with bpy.context.temp_override(**view()):
            if bpy.ops.ui.copy_python_command_button.poll():
                bpy.ops.ui.copy_python_command_button()
                if bpy.context.window_manager.clipboard.startswith(f"bpy.ops.{operator}("):
                    break
    else:
        raise AssertionError(f"the panel has no button for {operator}")
    xdotool("click", 1)
    yield from wait(0.3)


def wait(seconds):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        yield


def until(condition):
    end = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < end, "it did not happen in time"
        yield


def open_tab():
    drawn = []
    addon.panel.Panel.append(lambda *_: drawn.append(True))
    view()["area"].spaces[0].show_region_ui = True
    yield from wait(1)
    if bpy.app.version >= (4, 2):  # A click on the open tab would fold the sidebar.
        view()["region"].active_panel_category = "gloam"
        view()["region"].tag_redraw()
        return
    for down in range(20, 400, 20):
        point_at(0.96, down)
        yield
        xdotool("click", 1)
        yield from wait(0.2)
        if drawn:
            return
    raise AssertionError("the sidebar has no gloam tab")


def set_up_scene():
    for thing in list(bpy.data.objects):
        bpy.data.objects.remove(thing)
    with bpy.context.temp_override(**view()):
        import_model("ogre.glb")
        select(next(thing for thing in bpy.data.objects if thing.type == "ARMATURE"))
        bpy.ops.ed.undo_push(message="Import")
    space = view()["area"].spaces[0]
    space.overlay.show_overlays = False
    space.region_3d.view_location, space.region_3d.view_distance = (0.1, 0, 1.68), 1.05
    space.region_3d.view_rotation = Euler((1.57, 0, -0.1)).to_quaternion()


def teeth():
    return next(thing for thing in bpy.data.objects if thing.data == bpy.data.meshes["teeth"])


def is_baked():
    return "gloam_bake" in teeth()


def pixels(name):
    image = bpy.data.images.load(os.path.abspath(name))
    return np.reshape(image.pixels[:], (-1, 4))


def screenshot_of_view():
    subprocess.run(["import", "-window", "root", "-crop", "500x400+200+200", "view.png"], check=True)
    return pixels("view.png")[:, 0].mean()


def check_still_part():
    """A floor that never moves must lighten on the screen, and in Render Animation, as the lid above it lifts."""
    bpy.ops.wm.read_homefile(use_empty=True, load_ui=False)
    yield
    scene, space = bpy.context.scene, view()["area"].spaces[0]
    with bpy.context.temp_override(**view()):
        bpy.ops.mesh.primitive_plane_add(size=0.2)
        floor = bpy.context.object
        bpy.ops.mesh.primitive_plane_add(size=4, location=(0, 0, 1))
        lid = bpy.context.object
        lift = monkey.add_key(lid, "lift", lambda point: True, (0, 0, 5))
        for frame in (2, 1):
            lift.value = frame - 1
            lift.keyframe_insert("value", frame=frame)
        floor.data.materials.append(addon.nodes.preview_material())
        select(floor, lid)
        bake()
        bpy.ops.object.camera_add(location=(0, 0, 0.15), rotation=(0, 0, 0))
    scene.camera, scene.frame_end, scene.render.filepath = bpy.data.objects["Camera"], 2, os.path.abspath("window#")
    scene.render.resolution_x = scene.render.resolution_y = 8
    scene.cycles.samples = scene.cycles.preview_samples = scene.eevee.taa_samples = scene.eevee.taa_render_samples = 1
    scene.cycles.use_denoising, scene.render.preview_pixel_size = False, "8"
    space.region_3d.view_location, space.region_3d.view_distance = (0, 0, 0), 0.1
    space.region_3d.view_rotation = 1, 0, 0, 0
    space.shading.type = "SOLID"
    bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("window.blend"))
    bpy.ops.wm.revert_mainfile()
    yield from wait(1)

    scene = bpy.context.scene
    bpy.context.preferences.view.render_display_type = "NONE"
    for scene.render.engine in (EEVEE, "CYCLES"):
        view()["area"].spaces[0].shading.type = "RENDERED"
        for frame, is_shown in ((1, lambda seen: 0.05 < seen < 0.2), (2, lambda seen: seen > 0.6)):
            scene.frame_set(frame)
            yield from until(lambda: is_shown(screenshot_of_view()))
        view()["area"].spaces[0].shading.type = "SOLID"
        with bpy.context.temp_override(**view()):
            bpy.ops.render.render("INVOKE_DEFAULT", animation=True)
        yield from until(lambda: not bpy.app.is_job_running("RENDER"))
        assert 0.05 < pixels("window1.png")[0, 0] < 0.2 and pixels("window2.png")[0, 0] > 0.6


def steps():
    set_up_scene()
    yield from open_tab()
    yield from click("gloam.bake")
    yield from until(lambda: addon.operators.job.progress > 0)
    yield from click("gloam.cancel")
    yield from until(lambda: addon.operators.job is None)
    assert not is_baked() and not addon.operators.messages

    bpy.context.scene.gloam.flags = "--ignore cape"
    yield from click("gloam.bake")
    ticks, progress = [], set()
    while addon.operators.job:
        ticks.append(time.monotonic())
        progress.add(addon.operators.job.progress)
        yield
    pause = np.diff(ticks).max()
    assert is_baked() and len(progress) > 10
    assert "'cape' matches" in " ".join(addon.store.open_bake(teeth()["gloam_bake"]).warnings)

    for keys, baked in (("ctrl+z", False), ("ctrl+shift+z", True)):
        point_at(-1, 300)
        yield from wait(0.2)
        xdotool("key", keys)
        yield from until(lambda: is_baked() == baked)
    shut = corners_of(teeth())[1].mean()
    set_keys({"jawOpen": 0.7, "mouthSmileLeft": 0.6, "mouthSmileRight": 0.6, "browInnerUp": 0.8})
    yield
    assert corners_of(teeth())[1].mean() > shut + 0.03

    yield from click("gloam.preview", 0.3)
    point_at(-1, 600)
    yield from wait(12)  # Eevee compiles its shaders.
    assert addon.nodes.has_preview(teeth())
    subprocess.run(["import", "-window", "root", "panel.png"], check=True)
    yield from click("gloam.remove", 0.7)
    yield from until(lambda: not is_baked())
    yield from check_still_part()
    print(f"The panel works in Blender {bpy.app.version_string}; the longest pause in a bake was {pause:.2f} s")


def advance(script=steps()):
    try:
        next(script)
        return 0.05
    except StopIteration:
        status = 0
    except Exception:
        traceback.print_exc()
        subprocess.run(["import", "-window", "root", "failure.png"])
        status = 1
    addon.operators.cancel_job()
    sys.stdout.flush()
    os._exit(status)


bpy.app.timers.register(advance, first_interval=1, persistent=True)
