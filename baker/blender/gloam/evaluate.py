"""Evaluates a .gloam file with NumPy. docs/gloam-file.md has the layout, and docs/format.md the formulas.

Baked clips are not read: Blender blends and edits its actions, so the joint corrections serve instead.
"""

import struct
from dataclasses import dataclass
from typing import Any, Callable, Iterator, Mapping, TypeVar

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]
Record = TypeVar("Record")

FORMAT_VERSION = 1
IDENTITY = np.eye(3, 4)


class Cursor:
    """Reads the fields of a record in order."""

    def __init__(self, data: bytes, offset: int) -> None:
        self.data = data
        self.offset = offset

    def words(self, code: str) -> tuple[Any, ...]:
        self.offset += 4 * len(code)
        return struct.unpack_from("<" + code, self.data, self.offset - 4 * len(code))

    def array(self, kind: str = "<u4") -> Array:
        offset, count = self.words("II")
        return np.frombuffer(self.data, kind, count, offset)

    def scaled(self, kind: str = "<i2") -> Array:
        return np.multiply(self.array(kind), self.words("f")[0], dtype=np.float32)

    def name(self) -> str:
        return self.array("u1").tobytes()[:-1].decode(errors="replace")

    def transform(self) -> Array:
        """Three rows of four."""
        return np.array(self.words("f" * 12)).reshape(4, 3).T

    def table(self, read: Callable[["Cursor"], Record]) -> list[Record]:
        offset, count = self.words("II")
        cursor = Cursor(self.data, offset)
        return [read(cursor) for _ in range(count)]


def relu_layer(inputs: Array, layer: Array) -> Array:
    """The last row of `layer` holds the biases."""
    matrix = layer.reshape(inputs.shape[-1] + 1, -1)
    return np.maximum(inputs @ matrix[:-1] + matrix[-1], 0)  # type: ignore[no-any-return]


@dataclass
class Surface:
    node: str
    primitive: int
    first_vertex: int

    @staticmethod
    def read(cursor: Cursor) -> "Surface":
        node, _ = cursor.name(), cursor.name()
        primitive, first_vertex, *_ = cursor.words("I" * 8)
        return Surface(node, primitive, first_vertex)


class Target:
    def __init__(self, cursor: Cursor) -> None:
        self.name = cursor.name()
        cursor.words("f")
        first, count = cursor.array("<2u4").astype(np.int64).T
        self.vertices = np.arange(count.sum()) + np.repeat(first - (count.cumsum() - count), count)
        self.deltas = cursor.scaled()


class Joint:
    def __init__(self, cursor: Cursor) -> None:
        self.name = cursor.name()
        self.rest, self.inverse_rest, self.low, self.high = (cursor.transform() for _ in range(4))

    def inputs(self, local: Array) -> Array:
        offset = self.inverse_rest @ np.vstack([local[:3], (0, 0, 0, 1)]) - IDENTITY
        return np.clip(offset, self.low, self.high).T.ravel()  # type: ignore[no-any-return]


class Patch:
    def __init__(self, cursor: Cursor) -> None:
        self.vertices, self.targets, self.onsets = cursor.array(), cursor.array(), cursor.array("<f4")
        self.hidden = cursor.scaled()
        self.levels, self.gates = (cursor.scaled().reshape(-1, len(self.vertices)) for _ in range(2))
        self.floor, self.noise = cursor.words("ff")

    def terms(self, weights: Array, linear: Array) -> Any:
        own, linear = weights[self.targets], linear[self.vertices]
        units = np.append(relu_layer(own, self.hidden), 1)
        share = min(1, self.onsets @ own - np.max(self.onsets * (2 * own - 1), initial=0))
        gate = units @ self.gates
        value = self.floor + units @ self.levels * (1 + gate / np.sqrt(1 + gate * gate)) / 2
        seen = np.clip(value, 0, 1) - np.clip(linear, 0, 1)
        return share * seen ** 2 / (seen ** 2 + self.noise ** 2) * (value - linear)


class Network:
    def __init__(self, cursor: Cursor) -> None:
        self.vertices, self.targets, self.joint_inputs = cursor.array(), cursor.array(), cursor.array()
        self.layers = cursor.table(Cursor.scaled)
        self.output = cursor.scaled("i1").reshape(-1, len(self.vertices))

    def terms(self, weights: Array, joint_inputs: Array) -> Any:
        # The pose, and the reference at which the network gives 0.
        units = np.zeros((2, len(self.targets) + len(self.joint_inputs)), np.float32)
        units[0] = np.concatenate([weights[self.targets], joint_inputs[self.joint_inputs]])
        if len(self.joint_inputs):
            units[1, :len(self.targets)] = units[0, :len(self.targets)]
        for layer in self.layers:
            units = relu_layer(units, layer)
        return (units[0] - units[1]) @ self.output


class Bake:
    def __init__(self, data: bytes) -> None:
        cursor = Cursor(data, 4)
        if len(data) < 16 or data[:4] != b"GLOM":
            raise ValueError("it is not a .gloam file")
        version, size, _checksum = cursor.words("III")
        if version > FORMAT_VERSION:
            raise ValueError("it was made by a later gloam; update the add-on")
        if size != len(data):
            raise ValueError("it is cut short")
        self.rest = cursor.scaled()
        self.surfaces = cursor.table(Surface.read)
        self.targets = cursor.table(Target)
        self.joints = cursor.table(Joint)
        cursor.words("II")
        self.patches = cursor.table(Patch)
        self.networks = cursor.table(Network)

    def linear(self, weights: Array) -> Array:
        values = self.rest.copy()
        for index in np.flatnonzero(weights):
            values[self.targets[index].vertices] += weights[index] * self.targets[index].deltas
        return values

    def corrections(self, weights: Array, joints: Mapping[str, Array]) -> Iterator[tuple[Array, Array]]:
        linear = self.linear(weights) if self.patches else self.rest
        for patch in self.patches:
            yield patch.vertices, patch.terms(weights, linear)
        inputs = np.array([joint.inputs(joints.get(joint.name, joint.rest)) for joint in self.joints]).ravel()
        for network in self.networks:
            yield network.vertices, network.terms(weights, inputs)

    def evaluate(self, weights: Mapping[str, float], joints: Mapping[str, Array]) -> Array:
        """A value for each vertex. A joint's matrix is relative to its parent, in glTF's axes."""
        own = np.array([weights.get(target.name, 0) for target in self.targets], np.float32)
        values = self.linear(own)
        for vertices, terms in self.corrections(np.clip(own, 0, 1), joints):
            values[vertices] += terms
        return np.clip(values, 0, 1)
