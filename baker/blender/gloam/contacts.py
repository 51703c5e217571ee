"""Contact shadows with NumPy, as docs/format.md defines them."""

from typing import Any

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]

BONE = np.dtype([("parent", "<u4"), ("casters", "<u4"), ("blocks", "<u4"), ("before", "<f4", (4, 3)),
                 ("after", "<f4", (4, 3)), ("centre", "<f4", 3), ("radius", "<f4")])
CASTER = np.dtype([("bone", "<u4"), ("parts", "<u4"), ("first_cell", "<u4"), ("size", "<u4", 3),
                   ("to_box", "<f4", (4, 3)), ("half_size", "<f4", 3), ("reach", "<f4"), ("spacing", "<f4"),
                   ("albedo", "<f4", 3)])
BLOCK = np.dtype([("count", "<u4"), ("partial", "<u4"), ("shaded_at_rest", "<u4"), ("centre", "<f4", 3),
                  ("radius", "<f4")])
RECEIVER = np.dtype([("vertex", "<u4"), ("position", "i1", 3), ("normal", "i1", 3), ("bones", "u1", 2),
                     ("weights", "u1", 2), ("at_rest", "u1"), ("spare", "u1")])
GRID_GROWTH = 3.5
ROUNDING = 0.003


def matrices(columns: Array) -> Array:
    """From transforms of four columns of three."""
    result = np.tile(np.eye(4, dtype=np.float32), (len(columns), 1, 1))
    result[:, :3] = columns.transpose(0, 2, 1)
    return result


class Field:
    """One caster's grid. Points and normals are columns, which keeps NumPy's inner loops long."""

    def __init__(self, caster: Any, cells: Array) -> None:
        self.half_size, self.reach, self.spacing = caster["half_size"][:, None], caster["reach"], caster["spacing"]
        x, y, z = map(int, caster["size"])
        self.last = np.array([[x], [y], [z]], np.float32) - 1
        self.strides = np.array([1, x, x * y], np.float32)
        self.corners = np.array([i + j * x + k * x * y for k in (0, 1) for j in (0, 1) for i in (0, 1)])[:, None]
        own = cells[caster["first_cell"]:][:x * y * z].view("u1").reshape(-1, 4)
        self.cells = ((own - np.array([128, 128, 128, 0])) / (254, 254, 254, 255)).astype(np.float32).T.copy()

    def outside(self, points: Array) -> Array:
        return points - np.minimum(np.maximum(points, -self.half_size), self.half_size)  # type: ignore[no-any-return]

    def occlusion(self, points: Array, normals: Array) -> Any:
        outside = self.outside(points)
        warped = points - outside + outside / (1 + GRID_GROWTH / self.reach * np.abs(outside))
        places = np.minimum(np.maximum(self.last / 2 + warped / self.spacing, 0), self.last - 0.001)
        whole = np.floor(places)
        values = self.cells.take((self.strides @ whole).astype(np.intp) + self.corners, axis=1, mode="clip")
        for fraction in (places - whole)[::-1]:
            low, high = np.split(values, 2, axis=1)
            values = low + (high - low) * fraction
        along = (values[:3, 0] * normals).sum(0)
        far = np.minimum((outside * outside).sum(0) / self.reach ** 2, 1)
        return np.minimum(along + np.maximum(np.abs(along), values[3, 0]), 1) * (1 - far) ** 2 * (1 + 2 * far)


class Contacts:
    def __init__(self, joints: Array, records: list[Array], cells: Array) -> None:
        bones, casters, blocks, receivers = (data.view(kind) for data, kind in zip(records, (BONE, CASTER, BLOCK, RECEIVER)))
        self.joints, self.parents = joints, bones["parent"].tolist()
        self.before, self.after = matrices(bones["before"][1:]), matrices(bones["after"][1:])
        self.fields = [Field(caster, cells) for caster in casters]
        self.carriers, self.to_boxes = casters["bone"], matrices(casters["to_box"])
        self.parts = casters["parts"][:, None] >> np.arange(32, dtype=np.uint32) & 1 > 0
        self.block_bones = np.repeat(np.arange(len(bones)), bones["blocks"])
        self.centres = np.column_stack([blocks["centre"], np.ones(len(blocks), np.float32)])
        bits = np.arange(len(casters), dtype=np.uint32)[:, None]
        self.shades = (bones["casters"] >> bits & 1).astype(np.float32)
        # For each caster and block, the squared distance within which they meet.
        self.ranges = (casters["reach"][:, None] + blocks["radius"]) ** 2 * (
            (bones["casters"][self.block_bones] | blocks["partial"]) >> bits & 1)
        self.half_sizes = casters["half_size"][:, :, None]

        self.block_of = np.repeat(np.arange(len(blocks)), blocks["count"])
        self.vertices = receivers["vertex"].astype(np.intp)
        self.at_rest = receivers["at_rest"] / np.float32(255)
        self.points = self.centres[self.block_of]
        self.points[:, :3] += receivers["position"] * blocks["radius"][self.block_of, None] / 127
        self.normals = receivers["normal"].astype(np.float32)
        self.bones = np.column_stack([self.block_bones[self.block_of], receivers["bones"]])
        others = receivers["weights"] / np.float32(255)
        self.weights = np.column_stack([1 - others.sum(1), others])
        self.last: tuple[Array, Array] = (np.empty(0), self.at_rest)

    def skinning_matrices(self, transforms: Array) -> Array:
        skins = [np.eye(4, dtype=np.float32)]
        for parent, turn in zip(self.parents[1:], self.before @ transforms @ self.after):
            skins.append(skins[parent].dot(turn))
        return np.array(skins)

    def shadows(self, skins: Array, shown: Array) -> Array:
        """What the casters occlude at each receiver."""
        carriers = skins[self.carriers]
        posed = shown & (np.abs(np.linalg.det(carriers)) > 1e-6)
        carriers[~posed] = np.eye(4)
        to_boxes = (self.to_boxes @ np.linalg.inv(carriers))[:, :3]
        centres = np.einsum("bij,bj->ib", skins[self.block_bones], self.centres)
        outside = np.maximum(np.abs(to_boxes @ centres) - self.half_sizes, 0)
        near = ((outside * outside).sum(1) < self.ranges) & posed[:, None]

        chosen = near.any(0)[self.block_of].nonzero()[0]
        bones, weights, blocks = self.bones[chosen], self.weights[chosen], self.block_of[chosen]
        blends = np.einsum("vs,vse->ve", weights, skins.reshape(-1, 16).take(bones, axis=0)).reshape(-1, 4, 4)
        points = np.einsum("vij,vj->iv", blends, self.points[chosen])
        normals = np.einsum("vij,vj->iv", blends[:, :3, :3], self.normals[chosen])
        normals /= np.sqrt((normals * normals).sum(0) + 1e-20)
        unblocked = np.ones(len(chosen), np.float32)
        for caster in near.any(1).nonzero()[0]:
            own, to_box = near[caster][blocks].nonzero()[0], to_boxes[caster]
            shares = np.einsum("vs,vs->v", weights[own], self.shades[caster].take(bones[own]))
            turn = to_box[:, :3] / np.linalg.norm(to_box[:, 0])
            unblocked[own] *= 1 - shares * self.fields[caster].occlusion(to_box @ points[:, own], turn @ normals[:, own])
        shadows = np.zeros_like(self.at_rest)
        shadows[chosen] = 1 - unblocked
        return shadows

    def factors(self, transforms: Array, weights: Array) -> Array:
        """For each of `vertices`, the share of the linear blend that it gains. `transforms` are those of all joints, and
        `weights` end with the inputs of the removable parts."""
        present = weights[::-1][:32] <= 0.5
        shown = ~self.parts.any(1) | (self.parts[:, :len(present)] & present).any(1)
        own, (before, factors) = np.append(transforms[self.joints], shown), self.last
        if not np.array_equal(own, before):
            gains = self.at_rest - self.shadows(self.skinning_matrices(transforms[self.joints]), shown)
            factors = gains - np.minimum(np.maximum(gains, -ROUNDING), ROUNDING)
            self.last = own, factors
        return factors
