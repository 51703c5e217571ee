"""Evaluates a .gloam file with NumPy. docs/gloam-file.md has the layout, and docs/format.md the formulas.

Baked clips are not read: Blender blends and edits its actions, so the joint corrections serve instead.
"""

import struct
from dataclasses import dataclass
from typing import Any, Callable, Mapping, Optional, TypeVar

import numpy as np

from .contacts import Array as Array, Contacts

Record = TypeVar("Record")

FORMAT_VERSION = 2
SECTIONS_START = 84  # In bytes.
IDENTITY = np.eye(3, 4, dtype=np.float32)


class Cursor:
    """Reads the fields of a record in order."""

    def __init__(self, data: bytes, offset: int, end: int = 0) -> None:
        self.data = data
        self.offset = offset
        self.end = end  # Of a section.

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

    def section(self) -> tuple[str, "Cursor"]:
        name, (offset, count) = self.name(), self.words("II")
        return name, Cursor(self.data, offset, offset + 4 * count)


def sections_of(data: bytes) -> dict[str, Cursor]:
    has_room = Cursor(data, 16).words("I")[0] >= SECTIONS_START + 12
    cursor = Cursor(data, SECTIONS_START + 4)
    return dict(cursor.table(Cursor.section)) if has_room and data.startswith(b"SECT", SECTIONS_START) else {}


def clamp(values: Array, low: Any = 0, high: Any = 1) -> Array:
    """np.clip takes several times as long to start."""
    return np.minimum(np.maximum(values, low), high)


def relu_layer(inputs: Array, layer: Array) -> Array:
    """The last row of `layer` holds the biases."""
    matrix = layer.reshape(inputs.shape[-1] + 1, -1)
    return np.maximum(inputs @ matrix[:-1] + matrix[-1], 0)  # type: ignore[no-any-return]


def share_of(onsets: Array, weights: Array) -> Any:
    """0 at rest and at each single target. It sums over the last axis."""
    return np.minimum(1, (onsets * weights).sum(-1) - np.max(onsets * (2 * weights - 1), axis=-1, initial=0))


@dataclass
class Surface:
    node: str
    primitive: int
    first_vertex: int
    targets: Array  # The target of each of its mesh's own.

    @staticmethod
    def read(cursor: Cursor) -> "Surface":
        node, _ = cursor.name(), cursor.name()
        primitive, first_vertex, *_ = cursor.words("I" * 6)
        return Surface(node, primitive, first_vertex, cursor.array())


class Deltas:
    def __init__(self, cursor: Cursor) -> None:
        first, count = cursor.array("<2u4").astype(np.int64).T
        self.vertices = np.arange(count.sum()) + np.repeat(first - (count.cumsum() - count), count)
        self.deltas = cursor.scaled()


class Target(Deltas):
    def __init__(self, cursor: Cursor) -> None:
        self.name = cursor.name()
        cursor.words("f")
        super().__init__(cursor)


class PartDeltas(Deltas):
    def __init__(self, cursor: Cursor) -> None:
        self.parts = cursor.array()
        super().__init__(cursor)


class RemovablePart:
    def __init__(self, cursor: Cursor) -> None:
        self.name, self.surfaces, self.hidden = cursor.name(), cursor.array(), bool(cursor.words("I")[0])


class Joint:
    def __init__(self, cursor: Cursor) -> None:
        self.name = cursor.name()
        self.transforms = [cursor.transform() for _ in range(4)]  # Rest, inverse rest, low and high.


class Patch:
    def __init__(self, cursor: Cursor) -> None:
        self.vertices, self.targets, self.onsets = cursor.array(), cursor.array(), cursor.array("<f4")
        self.hidden = cursor.scaled()
        self.levels, self.gates = (cursor.scaled().reshape(-1, len(self.vertices)) for _ in range(2))
        self.floor, self.noise = cursor.words("ff")

    def terms(self, weights: Array, linear: Array) -> Any:
        own, linear = weights[self.targets], linear[self.vertices]
        units = np.append(relu_layer(own, self.hidden), 1)
        share = share_of(self.onsets, own)
        gate = units @ self.gates
        value = self.floor + units @ self.levels * (1 + gate / np.sqrt(1 + gate * gate)) / 2
        seen = clamp(value) - clamp(linear)
        return share * seen ** 2 / (seen ** 2 + self.noise ** 2) * (value - linear)


class Network:
    def __init__(self, cursor: Cursor) -> None:
        self.vertices, self.targets, self.joint_inputs = cursor.array(), cursor.array(), cursor.array()
        self.layers = cursor.table(Cursor.scaled)
        self.output = cursor.scaled("i1").reshape(-1, len(self.vertices))
        self.onsets: Array = np.empty(0, np.float32)


def stacked(arrays: list[Array]) -> Array:
    """Padded with zeros to the longest along their first axis."""
    result = np.zeros((len(arrays), max(map(len, arrays)), *arrays[0].shape[1:]), arrays[0].dtype)
    for row, array in zip(result, arrays):
        row[:len(array)] = array
    return result


class NetworkBatch:
    """Networks with layers of the same widths. NumPy takes longer to start a small product than to compute it."""

    def __init__(self, networks: list[Network], target_count: int) -> None:
        # An input is an index into the weights of the targets and parts, followed by the joints' inputs.
        inputs = [np.concatenate([one.targets, one.joint_inputs + target_count]).astype(np.intp) for one in networks]
        self.inputs = stacked(inputs)
        self.used = stacked([np.ones(len(own), np.float32) for own in inputs])
        # A network runs on the pose, and on the reference at which it gives 0. With joints, that keeps the weights.
        kept = stacked([(own < target_count) & bool(len(one.joint_inputs)) for own, one in zip(inputs, networks)])
        self.passes = np.stack([self.used, self.used * kept], axis=1)
        self.onsets = stacked([one.onsets for one in networks])
        self.layers: list[tuple[Array, Array]] = []
        widths = list(map(len, inputs))
        for layers in zip(*(one.layers for one in networks)):
            matrices = [layer.reshape(width + 1, -1) for layer, width in zip(layers, widths)]
            weights = stacked([one[:-1] for one in matrices]).transpose(0, 2, 1).copy()
            self.layers.append((weights, np.array([one[-1:] for one in matrices])))
            widths = [matrices[0].shape[1]] * len(networks)
        self.output = stacked([one.output.T for one in networks]).transpose(0, 2, 1).copy()
        self.vertices = stacked([one.vertices.astype(np.intp) for one in networks]).ravel()
        self.last: tuple[Array, Array] = (np.full(self.inputs.shape, np.nan, np.float32),
                                          np.zeros(self.output.shape[::2], np.float32))

    def terms(self, inputs: Array) -> Array:
        """Runs only the networks whose inputs differ from the last call's: a bone or a shape key reaches few of them."""
        own, (before, terms) = inputs.take(self.inputs) * self.used, self.last
        changed = (own != before).any(axis=1).nonzero()[0]
        if len(changed):
            rows = changed if 2 * len(changed) < len(own) else slice(None)  # Picking rows copies their weights.
            units = own[rows, None] * self.passes[rows]
            for matrices, biases in self.layers:
                units = np.maximum(np.einsum("npi,noi->npo", units, matrices[rows]) + biases[rows], 0)
            if self.onsets.size:
                units *= share_of(self.onsets[rows], own[rows, :self.onsets.shape[1]])[:, None, None]
            terms = terms.copy()  # A render's thread may be reading the last.
            terms[rows] = np.einsum("ni,niv->nv", units[:, 0] - units[:, 1], self.output[rows])
            self.last = own, terms
        return terms.ravel()


def batches_of(networks: list[Network], target_count: int) -> list[NetworkBatch]:
    groups: dict[tuple[int, ...], list[Network]] = {}
    for one in networks:
        # Those with joints have many more inputs, to which the others would be padded.
        count = len(one.targets) + len(one.joint_inputs)
        shape = len(one.joint_inputs) > 0, len(one.onsets) > 0, len(one.layers[0]) // (count + 1), *map(len, one.layers[1:])
        groups.setdefault(shape, []).append(one)
    return [NetworkBatch(group, target_count) for group in groups.values()]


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
        networks = cursor.table(Network)
        sections = sections_of(data)
        for network in networks if "onsets" in sections else ():
            network.onsets = sections["onsets"].array("<f4")
        self.contacts = []
        while (record := sections.get("contacts")) and record.offset < record.end:
            self.contacts.append(Contacts(record.array(), [record.array("u1") for _ in range(4)], record.array()))
        self.parts = sections["parts"].table(RemovablePart) if "parts" in sections else []
        self.part_deltas = sections["parts"].table(PartDeltas) if "parts" in sections else []
        self.batches = batches_of(networks, len(self.targets) + len(self.parts))
        self.corrected = np.concatenate([np.empty(0, np.intp), *(batch.vertices for batch in self.batches)])
        self.target_numbers = {target.name: number for number, target in enumerate(self.targets)}
        self.joint_numbers = {joint.name: number for number, joint in enumerate(self.joints)}
        transforms = np.array([joint.transforms for joint in self.joints], np.float32).reshape(-1, 4, 3, 4)
        rest, self.inverse_rest, self.low, self.high = transforms.transpose(1, 0, 2, 3)
        self.rest_transforms = np.tile(np.eye(4, dtype=np.float32), (len(rest), 1, 1))
        self.rest_transforms[:, :3] = rest

    def linear(self, weights: Array) -> Array:
        values = self.rest.copy()
        for index in np.flatnonzero(weights[:len(self.targets)]):
            values[self.targets[index].vertices] += weights[index] * self.targets[index].deltas
        for term in self.part_deltas:
            if weights[len(self.targets) + term.parts].all():
                values[term.vertices] += term.deltas
        return values

    def values(self, weights: Array, transforms: Array, hidden: Optional[Array] = None) -> Array:
        """For each vertex, from a weight for each target, each joint's 4 by 4 matrix as in `rest_transforms`, and whether
        each surface is hidden."""
        if self.parts:
            inputs = np.array([part.hidden if hidden is None else hidden[part.surfaces].all() for part in self.parts])
            weights = np.concatenate([weights, inputs.astype(np.float32)])
        values, weights = self.linear(weights), clamp(weights)
        linear = self.linear(weights) if self.patches else self.rest
        for patch in self.patches:
            values[patch.vertices] += patch.terms(weights, linear)
        for contacts in self.contacts:
            values[contacts.vertices] += clamp(values[contacts.vertices]) * contacts.factors(transforms, weights)
        if self.batches:
            offsets = clamp(self.inverse_rest @ transforms - IDENTITY, self.low, self.high)
            inputs = np.concatenate([weights, offsets.transpose(0, 2, 1).ravel()])
            terms = np.concatenate([batch.terms(inputs) for batch in self.batches])
            values += np.bincount(self.corrected, terms, len(values))
        return clamp(values)

    def evaluate(self, weights: Mapping[str, float], joints: Mapping[str, Array], hidden: Optional[Array] = None) -> Array:
        """The same by name. A joint's matrix is relative to its parent, in glTF's axes."""
        transforms = self.rest_transforms.copy()
        for transform, joint in zip(transforms, self.joints):
            transform[:3] = joints.get(joint.name, transform)[:3]
        listed = np.array([weights.get(target.name, 0) for target in self.targets], np.float32)
        return self.values(listed, transforms, hidden)
