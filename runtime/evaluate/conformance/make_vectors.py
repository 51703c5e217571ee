"""Writes the conformance vectors: small .gloam files of seeded numbers, and vectors.json.

It follows docs/format.md alone, in double precision, and shares no code with the evaluator.
Usage: make_vectors.py FOLDER
"""
import json
import math
import random
import struct
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable, Optional, Sequence

from contact_vectors import Contacts

VERTICES = 37
TARGETS = ["jawOpen", "smile_L", "läch\"eln", "idle"]
JOINTS = ["jaw", "arm"]
CLIPS = ["walk", "run"]
# A name, the surfaces, and whether the file opens without it.
PARTS = [("hat", [1], False), ("all", [0, 1], True)]
TIMES = [0.0, 0.25, 0.375, 1.0, 1.5]


def single(value: float) -> float:
    """Rounds to the nearest 32-bit float."""
    return float(struct.unpack("<f", struct.pack("<f", value))[0])


@dataclass
class Scaled:
    """Integers of one `struct` type code, with their scale."""
    code: str
    integers: list[int]
    scale: float

    def rows(self, width: int) -> list[list[float]]:
        values = [number * self.scale for number in self.integers]
        return [values[first:first + width] for first in range(0, len(values), width)]


@dataclass
class Bake:
    rest: Scaled
    targets: list[dict[str, Any]]
    joints: list[dict[str, Any]] = field(default_factory=list)
    clips: list[dict[str, Any]] = field(default_factory=list)
    patches: list[dict[str, Any]] = field(default_factory=list)
    networks: list[dict[str, Any]] = field(default_factory=list)
    terms: list[dict[str, Any]] = field(default_factory=list)
    contacts: Optional[Contacts] = None


def noise(code: str, count: int, size: float) -> Scaled:
    limit = 127 if code == "b" else 32767
    return Scaled(code, [round(random.uniform(-limit, limit)) for _ in range(count)], single(size / limit))


def turned(angle: float, shift: Sequence[float]) -> list[float]:
    """A rotation about z and a translation, column by column."""
    cos, sin = math.cos(angle), math.sin(angle)
    return [single(number) for number in (cos, sin, 0, -sin, cos, 0, 0, 0, 1, *shift)]


def make_linear() -> Bake:
    rest = Scaled("h", [round(random.uniform(0.1, 0.9) * 16384) for _ in range(VERTICES)], 2.0 ** -14)
    runs: list[list[tuple[int, int]]] = [[(0, 20), (30, 7)], [(5, 3)], [(11, 26)], []]
    return Bake(rest, [{"runs": own, "deltas": noise("h", sum(count for _, count in own), 0.3)} for own in runs])


def add_patches(bake: Bake) -> None:
    for vertices, targets, units in ((range(0, 19), [0, 1], 5), (range(21, 37, 2), [0, 2, 3], 70)):
        bake.patches.append({
            "vertices": list(vertices), "targets": targets, "onsets": [single(0.8 + 3 * t) for t in targets],
            "hidden": noise("h", (len(targets) + 1) * units, 1),
            "levels": noise("h", (units + 1) * len(vertices), 3 / units),
            "gates": noise("h", (units + 1) * len(vertices), 9 / units), "floor": 0.125, "noise": single(0.025)})


def add_networks(bake: Bake) -> None:
    for angle in (0.0, 0.7):
        back = turned(-angle, (0, 0, 0))
        bake.joints.append({"rest": turned(angle, (0, 2, 0)), "inverse_rest": back[:9] + [-2 * x for x in back[3:6]],
                            "low": [-0.5] * 12, "high": [0.25] * 12})
    shapes: list[tuple[range, list[int], list[int], list[int]]] = [
        (range(0, 25), [0, 1, 2], [], [9, 6]), (range(20, 37), [], [0, 1, 9], [8]),
        (range(1, 37, 3), [0], [1, 3, 12, 13, 22], [7, 5, 4])]
    for vertices, targets, inputs, widths in shapes:
        sizes = [len(targets) + len(inputs), *widths]
        bake.networks.append({
            "vertices": list(vertices), "targets": targets, "joint_inputs": inputs,
            "layers": [noise("h", (before + 1) * after, 1) for before, after in zip(sizes, sizes[1:])],
            "output": noise("b", sizes[-1] * len(vertices), 0.3)})


def add_parts(bake: Bake) -> None:
    """And all else of version 2. It follows add_networks."""
    for parts, first, count in (([], 3, 9), ([0], 0, 30), ([0, 1], 25, 12)):
        bake.terms.append({"parts": parts, "runs": [(first, count)], "deltas": noise("h", count, 0.2)})
    bake.networks[0].update(targets=[0, 2, len(TARGETS)], onsets=[0.5, 1.5, 0.75])
    bake.networks[2].update(targets=[len(TARGETS) + 1])


def add_contacts(bake: Bake) -> None:
    bake.contacts = Contacts([joint["rest"] for joint in bake.joints], VERTICES)


def add_clips(bake: Bake) -> None:
    for vertices in (range(0, 37, 4), range(10, 20)):
        times = [[0, *(time for time in (1, 2, 3) if random.random() < 0.5), 4] for _ in vertices]
        bake.clips.append({"vertices": list(vertices), "scale": single(0.002),
                           "keys": [[(time, round(random.uniform(-127, 127))) for time in own] for own in times]})


def clamp(value: float, low: float = 0.0, high: float = 1.0) -> float:
    return min(max(value, low), high)


def times_matrix(vector: Sequence[float], matrix: Scaled) -> list[float]:
    rows = matrix.rows(len(matrix.integers) // len(vector))
    return [sum(factor * entry for factor, entry in zip(vector, column)) for column in zip(*rows)]


def relu_layers(inputs: list[float], layers: Sequence[Scaled]) -> list[float]:
    for layer in layers:
        inputs = [max(0.0, unit) for unit in times_matrix([*inputs, 1.0], layer)]
    return inputs


def linear_blend(bake: Bake, weights: Sequence[float]) -> list[float]:
    values = bake.rest.rows(VERTICES)[0]
    factors = [math.prod(weights[len(TARGETS) + part] for part in term["parts"]) for term in bake.terms]
    for target, weight in (*zip(bake.targets, weights), *zip(bake.terms, factors)):
        vertices = [vertex for first, count in target["runs"] for vertex in range(first, first + count)]
        for vertex, [delta] in zip(vertices, target["deltas"].rows(1)):
            values[vertex] += weight * delta
    return values


def share_of(onsets: Sequence[float], weights: Sequence[float]) -> float:
    pairs = list(zip(onsets, weights))
    return min(1.0, sum(o * w for o, w in pairs) - max(0.0, *(o * (2 * w - 1) for o, w in pairs)))


def patch_terms(patch: dict[str, Any], weights: Sequence[float], linear: Sequence[float]) -> list[float]:
    own = [weights[target] for target in patch["targets"]]
    units = [*relu_layers(own, [patch["hidden"]]), 1.0]
    share = share_of(patch["onsets"], own)
    terms = []
    for vertex, level, gate in zip(patch["vertices"], times_matrix(units, patch["levels"]),
                                   times_matrix(units, patch["gates"])):
        value = patch["floor"] + level * (1 + gate / math.sqrt(1 + gate * gate)) / 2
        seen = clamp(value) - clamp(linear[vertex])
        terms.append(share * seen ** 2 / (seen ** 2 + patch["noise"] ** 2) * (value - linear[vertex]))
    return terms


def joint_inputs(joint: dict[str, Any], local: Sequence[float]) -> list[float]:
    inverse = joint["inverse_rest"]
    inputs: list[float] = []
    for column in range(4):
        for row in range(3):
            entry = sum(inverse[3 * k + row] * local[3 * column + k] for k in range(3))
            entry += inverse[9 + row] if column == 3 else -float(row == column)
            inputs.append(clamp(entry, joint["low"][len(inputs)], joint["high"][len(inputs)]))
    return inputs


def network_terms(network: dict[str, Any], weights: Sequence[float], inputs: Sequence[float]) -> list[float]:
    own = [weights[target] for target in network["targets"]]
    moved = [inputs[index] for index in network["joint_inputs"]]
    reference = own + [0.0] * len(moved) if moved else [0.0] * len(own)
    posed, still = (relu_layers(one, network["layers"]) for one in (own + moved, reference))
    share = share_of(network["onsets"], own) if "onsets" in network else 1.0
    return times_matrix([share * (a - b) for a, b in zip(posed, still)], network["output"])


def clip_terms(clip: dict[str, Any], seconds: float) -> list[float]:
    now = clamp(seconds, TIMES[0], TIMES[-1])
    terms = []
    for keys in clip["keys"]:
        (start, a), (end, b) = next(pair for pair in zip(keys, keys[1:]) if TIMES[pair[1][0]] >= now)
        terms.append(clip["scale"] * (a + (b - a) * (now - TIMES[start]) / (TIMES[end] - TIMES[start])))
    return terms


def evaluate(bake: Bake, pose: dict[str, Any]) -> list[float]:
    weights = [pose["weights"].get(name, 0.0) for name in TARGETS]
    weights += [float(all(pose["hidden"][one] for one in surfaces) if "hidden" in pose else hidden)
                for _, surfaces, hidden in PARTS]
    clamped = [clamp(weight) for weight in weights]
    inputs = [entry for name, joint in zip(JOINTS, bake.joints)
              for entry in joint_inputs(joint, pose["joints"].get(name, joint["rest"]))]
    terms = [(patch, patch_terms(patch, clamped, linear_blend(bake, clamped))) for patch in bake.patches]
    terms += [(network, network_terms(network, clamped, inputs)) for network in bake.networks]
    for playing in pose["clips"]:
        clip = bake.clips[CLIPS.index(playing["name"])]
        terms.append((clip, [playing["factor"] * term for term in clip_terms(clip, playing["seconds"])]))
    values = linear_blend(bake, weights)
    if bake.contacts:
        transforms = [pose["joints"].get(name, joint["rest"]) for name, joint in zip(JOINTS, bake.joints)]
        for vertex, factor in bake.contacts.factors(transforms, weights[-1] == 1).items():
            values[vertex] += clamp(values[vertex]) * factor
    for source, own in terms:
        for vertex, term in zip(source["vertices"], own):
            values[vertex] += term
    return [round(clamp(value), 7) for value in values]


class Writer:
    """Appends arrays to a file, and returns the bytes that refer to them."""

    def __init__(self, header_size: int) -> None:
        self.data = bytearray(header_size)

    def raw(self, data: bytes, count: int) -> bytes:
        reference = struct.pack("<II", len(self.data), count)
        self.data += data + bytes(-len(data) % 4)
        return reference

    def array(self, code: str, numbers: Sequence[float]) -> bytes:
        return self.raw(struct.pack(f"<{len(numbers)}{code}", *numbers), len(numbers))

    def scaled(self, scaled: Scaled) -> bytes:
        return self.array(scaled.code, scaled.integers) + struct.pack("<f", scaled.scale)

    def name(self, text: str) -> bytes:
        return self.array("B", list(text.encode() + b"\0"))

    def table(self, records: Sequence[bytes]) -> bytes:
        return self.raw(b"".join(records), len(records))

    def clip(self, name: str, clip: dict[str, Any]) -> bytes:
        keys = [256 * time + value + 128 for own in clip["keys"] for time, value in own]
        ends = [sum(map(len, clip["keys"][:count + 1])) for count in range(len(clip["keys"]))]
        return (self.name(name) + self.array("f", TIMES) + self.array("I", clip["vertices"]) + self.array("I", ends) +
                self.scaled(Scaled("I", keys, clip["scale"])))

    def deltas(self, owner: dict[str, Any]) -> bytes:
        return self.table([struct.pack("<II", *run) for run in owner["runs"]]) + self.scaled(owner["deltas"])

    def sections(self, bake: Bake) -> bytes:
        parts = self.table([self.name(name) + self.array("I", own) + struct.pack("<I", hidden)
                            for name, own, hidden in PARTS])
        contents = {"parts": parts + self.table([self.array("I", term["parts"]) + self.deltas(term) for term in bake.terms]),
                    "unknown": bytes(range(8)),
                    "onsets": b"".join(self.array("f", network.get("onsets", [])) for network in bake.networks)}
        if bake.contacts:
            *records, cells = bake.contacts.records()
            contents["contacts"] = (self.array("I", [0, 1]) + b"".join(self.raw(one, len(one)) for one in records) +
                                    self.raw(cells, len(cells) // 4))
        return b"SECT" + self.table([self.name(name) + self.raw(words, len(words) // 4) for name, words in contents.items()])


def encode(bake: Bake) -> bytes:
    out = Writer(96 if bake.terms else 84)
    header = out.scaled(bake.rest)
    header += out.table([out.name("head") + out.name("face") + struct.pack("<IIII", *numbers, 0) +
                         out.array("I", range(0, 7, 2) if numbers[0] else []) + out.array("I", [2, 0])
                         for numbers in ((0, 0, 30), (1, 30, 7))])
    header += out.table([out.name(name) + struct.pack("<f", 0.5 * (name == "idle")) + out.deltas(target)
                         for name, target in zip(TARGETS, bake.targets)])
    header += out.table([out.name(name) + struct.pack("<48f", *(n for twelve in joint.values() for n in twelve))
                         for name, joint in zip(JOINTS, bake.joints)])
    header += out.table([out.clip(name, clip) for name, clip in zip(CLIPS, bake.clips)])
    header += out.table([out.array("I", p["vertices"]) + out.array("I", p["targets"]) + out.array("f", p["onsets"]) +
                         b"".join(out.scaled(p[key]) for key in ("hidden", "levels", "gates")) +
                         struct.pack("<ff", p["floor"], p["noise"]) for p in bake.patches])
    header += out.table([b"".join(out.array("I", n[key]) for key in ("vertices", "targets", "joint_inputs")) +
                         out.table([out.scaled(layer) for layer in n["layers"]]) + out.scaled(n["output"])
                         for n in bake.networks])
    header += out.table([out.name("happy") + out.array("I", [0, 1]) + out.array("f", [0.25, 1])])
    header += out.sections(bake) if bake.terms else b""
    body = header + out.data[16 + len(header):]
    checksum = 2166136261
    for (word,) in struct.iter_unpack("<I", body):
        checksum = (checksum ^ word) * 16777619 % 2 ** 32
        checksum = (checksum << 13 | checksum >> 19) % 2 ** 32
    return b"GLOM" + struct.pack("<III", 2 if bake.terms else 1, 16 + len(body), checksum) + body


def poses_for(bake: Bake) -> list[dict[str, Any]]:
    mixes: list[list[float]] = [[], [1], [0.5], [0.25, 0.75, 0.5, 1], [1.5, -0.5, 0.125]]
    poses: list[dict[str, Any]] = [{"weights": dict(zip(TARGETS, mix)), "joints": {}, "clips": []} for mix in mixes]
    if bake.joints:
        poses += [{**poses[base], "joints": joints} for base, joints in (
            (0, {"jaw": turned(0.2, (0.1, 2, 0))}), (3, {"arm": turned(0.4, (0, 1.9, 0))}),
            (2, {"jaw": turned(3, (100, -100, 7)), "arm": turned(-2, (0, 2, 0))}))]
    if bake.contacts:  # Its seeded values at rest fit no pose, so each case gives the joints.
        return poses[5:] + [{**poses[4], "joints": {"arm": turned(1, (0.5, 1.5, 0.25))}, "hidden": hidden}
                            for hidden in ([0, 0], [1, 1])]
    if bake.clips:
        playing: list[tuple[int, list[tuple[str, float, float]]]] = [
            (0, [("walk", 0.3125, 1)]), (0, [("walk", -1, 1)]), (2, [("run", 9, 1)]), (0, [("run", 0.25, 1)]),
            (-1, [("walk", 1.25, 0.75), ("run", 0.5, 0.25)])]
        poses += [{**poses[base], "clips": [dict(zip(("name", "seconds", "factor"), clip)) for clip in clips]}
                  for base, clips in playing]
    if bake.terms:
        poses += [{**poses[base], "hidden": hidden} for base in (0, 3, 7)
                  for hidden in ([0, 0], [0, 1], [1, 0], [1, 1])]
    return poses


def main(folder: Path) -> None:
    cases = []
    files: dict[str, list[Callable[[Bake], None]]] = {
        "linear": [], "patches": [add_patches], "networks": [add_networks], "clips": [add_clips],
        "all": [add_patches, add_networks, add_clips], "parts": [add_networks, add_parts],
        "contacts": [add_networks, add_parts, add_contacts]}
    for name, parts in files.items():
        random.seed(1)
        bake = make_linear()
        for add in parts:
            add(bake)
        (folder / f"{name}.gloam").write_bytes(encode(bake))
        cases += [{"file": f"{name}.gloam", **pose, "values": evaluate(bake, pose)} for pose in poses_for(bake)]
    lines = ",\n".join(json.dumps(case) for case in cases)
    (folder / "vectors.json").write_text(f'{{"tolerance": 0.0001, "cases": [\n{lines}\n]}}\n')


if __name__ == "__main__":
    main(Path(sys.argv[1]))
