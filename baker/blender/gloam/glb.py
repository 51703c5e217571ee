"""Reads and amends a .glb file as Blender's exporter writes it."""

import json
import struct
from pathlib import Path
from typing import Any

import numpy as np

from .evaluate import Array

FLOAT = 5126


class Model:
    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        size, = struct.unpack_from("<I", data, 12)
        self.json = json.loads(data[20:20 + size])
        self.binary = data[28 + size:]

    def save(self, path: Path) -> None:
        self.json["buffers"][0]["byteLength"] = len(self.binary)
        text = json.dumps(self.json).encode()
        text += b" " * (-len(text) % 4)
        path.write_bytes(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(self.binary), len(text), b"JSON") + text +
                         struct.pack("<I4s", len(self.binary), b"BIN") + self.binary)

    def mesh_nodes(self) -> dict[str, int]:
        return {node["name"]: index for index, node in enumerate(self.json.get("nodes", ())) if "mesh" in node}

    def mesh_of(self, node: int) -> Any:
        return self.json["meshes"][self.json["nodes"][node]["mesh"]]

    def floats(self, index: int) -> Array:
        """An accessor of scalars or pairs."""
        accessor = self.json["accessors"][index]
        offset = self.json["bufferViews"][accessor["bufferView"]].get("byteOffset", 0) + accessor.get("byteOffset", 0)
        return np.frombuffer(self.binary, "<2f4" if accessor["type"] == "VEC2" else "<f4", accessor["count"], offset)

    def image_of(self, texture: int) -> tuple[str, bytes]:
        """Its name and its file."""
        image = self.json["images"][self.json["textures"][texture]["source"]]
        view = self.json["bufferViews"][image["bufferView"]]
        return image.get("name", ""), self.binary[view.get("byteOffset", 0):][:view["byteLength"]]

    def add_floats(self, numbers: Array) -> int:
        numbers = numbers.astype("<f4")
        views, accessors = self.json["bufferViews"], self.json["accessors"]
        views.append({"buffer": 0, "byteOffset": len(self.binary), "byteLength": numbers.nbytes})
        accessors.append({"bufferView": len(views) - 1, "componentType": FLOAT, "type": "SCALAR", "count": numbers.size,
                          "min": [float(numbers.min())], "max": [float(numbers.max())]})
        self.binary += numbers.tobytes()
        return len(accessors) - 1

    def target_names(self, node: int) -> list[str]:
        return list(self.mesh_of(node).get("extras", {}).get("targetNames", ()))

    def sample(self, sampler: Any, column: int, times: Array) -> Array:
        """One target's weight. The exporter has sampled the curves, so they have no tangents."""
        own = self.floats(sampler["input"])
        weights = self.floats(sampler["output"]).reshape(len(own), -1)[:, column]
        if sampler.get("interpolation") == "STEP":
            return weights[np.maximum(np.searchsorted(own, times, side="right") - 1, 0)]  # type: ignore[no-any-return]
        return np.interp(times, own, weights)

    def share_animation(self, follower: str, owners: dict[str, str]) -> None:
        """Gives targets of one node the animation that they have on others. `owners` has a node for each such target."""
        nodes = self.mesh_nodes()
        if follower not in nodes:
            return
        node, names = nodes[follower], self.target_names(nodes[follower])
        sources = [nodes.get(owners.get(name, follower)) for name in names]
        defaults = self.mesh_of(node).get("weights", [0] * len(names))
        for animation in self.json.get("animations", ()):
            samplers = {channel["target"]["node"]: animation["samplers"][channel["sampler"]]
                        for channel in animation["channels"] if channel["target"]["path"] == "weights"}
            used = {source: samplers[source] for source in sources if source is not None and source in samplers}
            if not used.keys() - {node}:
                continue
            times = np.unique(np.concatenate([self.floats(sampler["input"]) for sampler in used.values()]))
            columns = [self.sample(used[source], self.target_names(source).index(name), times)
                       if source is not None and source in used else np.full(len(times), default)
                       for name, source, default in zip(names, sources, defaults)]
            is_stepped = all(sampler.get("interpolation") == "STEP" for sampler in used.values())
            if node not in samplers:
                animation["channels"].append({"sampler": len(animation["samplers"]),
                                              "target": {"node": node, "path": "weights"}})
                animation["samplers"].append(samplers.setdefault(node, {}))
            samplers[node].update(input=self.add_floats(times), output=self.add_floats(np.column_stack(columns)),
                                  interpolation="STEP" if is_stepped else "LINEAR")
