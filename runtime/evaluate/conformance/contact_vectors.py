"""Seeded contact shadows for make_vectors.py, and their values by docs/format.md alone, with no culling."""
import itertools
import math
import random
import struct
from dataclasses import dataclass
from typing import Sequence

Transform = Sequence[float]
IDENTITY = [1.0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0]
BLOCK_RADIUS = 0.5
HALF_SIZE, REACH, SPACING, SIZE = (0.25, 0.125, 0.5), 0.75, 0.25, (4, 3, 6)


@dataclass
class Receiver:
    vertex: int
    position: list[int]
    normal: list[int]
    bones: list[int]
    weights: list[int]
    at_rest: int


@dataclass
class Bone:
    casters: int
    before: Transform
    after: Transform
    centre: list[float]  # Of its one block.
    receivers: list[Receiver]


@dataclass
class Caster:
    bone: int
    to_box: Transform
    cells: list[list[int]]


def applied(transform: Transform, vector: Sequence[float], w: float = 1.0) -> list[float]:
    return [sum(transform[3 * column + row] * factor for column, factor in enumerate([*vector, w])) for row in range(3)]


def product(a: Transform, b: Transform) -> list[float]:
    return [number for column in range(4) for number in applied(a, b[3 * column:3 * column + 3], column == 3)]


def rigid_inverse(transform: Transform) -> list[float]:
    back = [transform[3 * row + column] for column in range(3) for row in range(3)]
    return back + [-number for number in applied([*back, 0, 0, 0], transform[9:])]


class Contacts:
    """A still bone, and a chain of two joints with the transforms `rests`. The last part hides the second caster."""

    def __init__(self, rests: Sequence[Transform], vertices: int) -> None:
        def integers(count: int, low: int, high: int) -> list[int]:
            return [round(random.uniform(low, high)) for _ in range(count)]
        worlds = [IDENTITY, rests[0], product(rests[0], rests[1])]
        self.bones = [Bone(casters, worlds[max(bone - 1, 0)], rigid_inverse(worlds[bone]),
                           [0.25 * bone, 2.5 + bone / 2, 0], [
            Receiver(vertex, integers(3, -70, 70), integers(3, -127, 127), [bone, min(bone + 1, 2)],
                     [0, *integers(1, 0, 60)], *integers(1, 0, 40))
            for vertex in range(bone, vertices, 3)]) for bone, casters in enumerate((3, 2, 1))]
        self.casters = [Caster(bone, [0, 1, 0, 0, 0, 1, 1, 0, 0, 0, 0.25, -height],
                               [integers(3, 40, 216) + integers(1, 0, 130) for _ in range(math.prod(SIZE))])
                        for bone, height in ((1, 3.0), (2, 3.25))]

    def records(self) -> list[bytes]:
        """The bones, casters, blocks, receivers and cells."""
        return [
            b"".join(struct.pack("<3I28f", max(index - 1, 0), bone.casters, 1, *bone.before, *bone.after, *bone.centre, 9)
                     for index, bone in enumerate(self.bones)),
            b"".join(struct.pack("<6I20f", caster.bone, index, index * len(caster.cells), *SIZE, *caster.to_box, *HALF_SIZE,
                                 REACH, SPACING, 0.5, 0.25, 0.125) for index, caster in enumerate(self.casters)),
            b"".join(struct.pack("<3I4f", len(bone.receivers), 3, 1, *bone.centre, BLOCK_RADIUS) for bone in self.bones),
            b"".join(struct.pack("<I6b5Bx", one.vertex, *one.position, *one.normal, *one.bones, *one.weights, one.at_rest)
                     for bone in self.bones for one in bone.receivers),
            b"".join(bytes(cell) for caster in self.casters for cell in caster.cells)]

    def factors(self, joints: Sequence[Transform], last_is_hidden: bool) -> dict[int, float]:
        """For each vertex, the share of the linear blend that it gains."""
        skins = [IDENTITY]
        for bone, local in zip(self.bones[1:], joints):
            skins.append(product(skins[-1], product(bone.before, product(local, bone.after))))
        factors = {}
        for index, bone in enumerate(self.bones):
            for one in bone.receivers:
                weights = list(zip([index, *one.bones], [1 - sum(one.weights) / 255, *(w / 255 for w in one.weights)]))
                skin = [sum(weight * skins[own][entry] for own, weight in weights) for entry in range(12)]
                point = applied(skin, [c + BLOCK_RADIUS * p / 127 for c, p in zip(bone.centre, one.position)])
                normal = applied(skin, one.normal, 0)
                normal = [number / math.hypot(*normal) for number in normal]
                unblocked = 1.0
                for number, caster in enumerate(self.casters[:1] if last_is_hidden else self.casters):
                    to_box = product(caster.to_box, rigid_inverse(skins[caster.bone]))
                    share = sum(weight for own, weight in weights if self.bones[own].casters >> number & 1)
                    unblocked *= 1 - share * occlusion(caster, applied(to_box, point), applied(to_box, normal, 0))
                gain = one.at_rest / 255 - (1 - unblocked)
                factors[one.vertex] = math.copysign(max(abs(gain) - 0.003, 0), gain)
        return factors


def occlusion(caster: Caster, point: Sequence[float], normal: Sequence[float]) -> float:
    outside = [math.copysign(max(abs(at) - half, 0), at) for at, half in zip(point, HALF_SIZE)]
    places = [min(max((size - 1) / 2 + (at - out + out / (1 + 3.5 * abs(out) / REACH)) / SPACING, 0), size - 1.001)
              for at, out, size in zip(point, outside, SIZE)]
    cell = [0.0] * 4
    for traced, corner in zip(caster.cells, itertools.product(*map(range, SIZE[::-1]))):
        weight = math.prod(max(1 - abs(place - whole), 0) for place, whole in zip(places, corner[::-1]))
        cell = [total + weight * byte for total, byte in zip(cell, traced)]
    along = sum((byte - 128) / 254 * number for byte, number in zip(cell, normal))
    far = min(sum(out * out for out in outside) / REACH ** 2, 1)
    return min(along + max(abs(along), cell[3] / 255), 1) * (1 - far) ** 2 * (1 + 2 * far)
