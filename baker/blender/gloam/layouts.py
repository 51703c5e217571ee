"""Carries a bake's values to the face corners of a mesh as its modifiers leave it.

An object has several such meshes: that of a render, that of the viewport, and those of other subdivision levels.
Each has a layout, which is found by its counts of faces and corners.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Callable, Iterator, Optional

import numpy as np
from mathutils.bvhtree import BVHTree  # type: ignore[import]

from .character import Object, corner_vertices, read_array
from .evaluate import Array

SUBDIVIDERS = {"SUBSURF", "MULTIRES"}


def size_of(mesh: Any) -> str:
    return f"{len(mesh.polygons)}x{len(mesh.loops)}"


def depends_on_shape(modifier: Any) -> bool:
    """Whether the faces that it makes can change when the mesh moves."""
    return bool(modifier.type in {"BOOLEAN", "BUILD", "REMESH", "WELD"} or
                (modifier.type == "DECIMATE" and modifier.decimate_type != "UNSUBDIV") or
                (modifier.type == "BEVEL" and modifier.limit_method == "ANGLE"))


def may_reorder_corners(thing: Object) -> bool:
    return any(one.type == "TRIANGULATE" or depends_on_shape(one) for one in thing.modifiers)


@dataclass
class Layout:
    """A corner has one of the values, or a blend of three."""
    corners: Array  # An index into the values followed by the blends.
    blended: Array  # Three indices of values for each blend,
    weights: Array  # and their weights.
    vertices: Array  # Each corner's vertex, if a modifier may reorder the corners. Empty otherwise.

    @cached_property
    def indices(self) -> Array:
        """`corners` in the type that NumPy would otherwise convert it to for each pose."""
        return self.corners.astype(np.intp)

    @staticmethod
    def of(indices: Array, weights: Array, vertices: Array, value_count: int) -> "Layout":
        """From three indices of values and their weights for each corner."""
        corners = indices[np.arange(len(indices)), weights.argmax(axis=1)].astype(np.int32)
        between = weights.max(axis=1) < 0.99
        rows = np.column_stack([indices[between], np.round(weights[between] * 1024)]).astype(np.int32)
        blends, inverse = np.unique(rows, axis=0, return_inverse=True)
        corners[between] = value_count + inverse.ravel()
        shares = blends[:, 3:].astype(np.float32)
        return Layout(corners, blends[:, :3], shares / shares.sum(axis=1, keepdims=True), vertices)

    def spread(self, values: Array, thing: Object, mesh: Any) -> Optional[Array]:
        """A value for each corner of the object's evaluated mesh, or None if its faces are not those of the bake."""
        if len(self.blended):
            values = np.concatenate([values, np.einsum("ij,ij->i", values.take(self.blended), self.weights)])
        result: Array = values.take(self.indices, mode="clip")
        if len(self.vertices) and (moved := (now := corner_vertices(mesh)) != self.vertices).any():
            if any(map(depends_on_shape, thing.modifiers)):
                return None
            if now.max() == self.vertices.max():  # Triangulate has taken a quad's other diagonal.
                by_vertex = np.ones(now.max() + 1, np.float32)
                by_vertex[self.vertices] = result
                result[moved] = by_vertex[now[moved]]
        return result


class Surface:
    """The mesh that has the values. Finds where the corners of another mesh of the same shape lie on it."""

    def __init__(self, mesh: Any) -> None:
        mesh.calc_loop_triangles()
        self.size = size_of(mesh)
        self.corner_count = len(mesh.loops)
        self.triangles = read_array(mesh.loop_triangles, "loops", 3, np.int32)
        self.points = read_array(mesh.vertices, "co", 3)
        self.vertices = corner_vertices(mesh)[self.triangles]
        self.tree: Any = None

    def locate(self, mesh: Any, points: Array) -> tuple[Array, Array]:
        """For each corner of a mesh whose vertices are at `points`: three corners of this one, and their weights."""
        if size_of(mesh) == self.size:
            own = np.arange(self.corner_count)
            return np.column_stack([own] * 3), np.tile(np.float32([1, 0, 0]), (len(own), 1))  # type: ignore[arg-type]
        self.tree = self.tree or BVHTree.FromPolygons(self.points.tolist(), self.vertices.tolist(), all_triangles=True)
        corners = points[corner_vertices(mesh)].astype(np.float64)
        starts, sides = (read_array(mesh.polygons, field, kind=np.int32) for field in ("loop_start", "loop_total"))
        centres = np.repeat(np.add.reduceat(corners, starts) / sides[:, None], sides, axis=0)
        # A step into the face keeps a corner on its own side of a hard edge.
        found = [self.tree.find_nearest(point)[2] or 0 for point in (corners + 0.01 * (centres - corners)).tolist()]
        return self.triangles[found], barycentric(corners, self.points[self.vertices[found]])


def barycentric(points: Array, triangles: Array) -> Array:
    """Clamped to the triangle. One with no area gives equal weights."""
    a, b, c = (triangles[:, corner] - points for corner in range(3))
    normals = np.cross(b - a, c - a)
    areas = np.column_stack([(np.cross(u, v) * normals).sum(axis=1) for u, v in ((b, c), (c, a), (a, b))])
    areas = np.maximum(areas, 0) + 1e-60
    return (areas / areas.sum(axis=1, keepdims=True)).astype(np.float32)  # type: ignore[no-any-return]


Stack = tuple[tuple[bool, int], ...]  # For each modifier, whether it is on, and its subdivision level.


def stack_of(thing: Object, rendered: bool, highest_level: int = 100) -> Stack:
    shown, level = ("show_render", "render_levels") if rendered else ("show_viewport", "levels")
    return tuple((getattr(one, shown), min(getattr(one, level), highest_level) if one.type in SUBDIVIDERS else 0)
                 for one in thing.modifiers)


def set_stack(thing: Object, stack: Stack) -> None:
    for modifier, (shown, level) in zip(thing.modifiers, stack):
        modifier.show_viewport = shown
        if modifier.type in SUBDIVIDERS:
            modifier.levels = level


def likely_stacks(thing: Object) -> list[Stack]:
    """Those of the render and the viewport, and both at each level up to theirs, as Simplify or the artist may set it."""
    render, viewport = stack_of(thing, True), stack_of(thing, False)
    levels = [max(one[1], other[1]) for one, other in zip(render, viewport)]
    return list(dict.fromkeys([render, viewport] + [
        tuple((shown, min(level, highest)) for (shown, _), level in zip(stack, levels))
        for stack in (render, viewport) for highest in range(max(levels, default=0) + 1)]))


def each_mesh(thing: Object, stacks: list[Stack], evaluate: Callable[[Object], Any]) -> Iterator[Any]:
    """The object's meshes under those stacks, one of each size. It changes the modifiers, so give it a copy."""
    sizes = set()
    for stack in stacks:
        set_stack(thing, stack)
        mesh = evaluate(thing)
        if len(mesh.loops) and size_of(mesh) not in sizes:
            sizes.add(size_of(mesh))
            yield mesh


def vertices_to_check(thing: Object, mesh: Any) -> Array:
    return corner_vertices(mesh) if may_reorder_corners(thing) else np.empty(0, np.int32)
