#!/usr/bin/env python3
"""Measures what `gloam diff` sees between bakes that differ only in their seed.

Usage: spread.py GLOAM MODEL SEEDS [BAKE FLAG]...
"""
import itertools
import json
import subprocess
import sys
import tempfile
from typing import Any


def main() -> None:
    gloam, model, seeds, *flags = sys.argv[1:]
    layers: list[dict[str, Any]] = []
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        bakes = [f"{folder}/{seed}.glb" for seed in range(int(seeds))]
        for seed, bake in enumerate(bakes):
            subprocess.run([gloam, "bake", model, "-o", bake, f"--seed={seed}", *flags], check=True, capture_output=True)
        for pair in itertools.permutations(bakes, 2):
            report = json.loads(subprocess.run([gloam, "diff", *pair, "--json"], capture_output=True).stdout)
            failures += not report["passed"]
            layers += report["files"][0]["layers"]
    print(f"{failures} pairs fail")
    errors = [layer["visible_error"] for layer in layers if layer["visible_error"]]
    if errors:
        worst = max(errors, key=lambda error: float(error["after"] - 1.6 * error["before"]))
        print(f"nearest to the bound: a visible error of {worst['before']:.3f} against {worst['after']:.3f}")
    else:
        print(f"largest RMS {max(layer['rms'] for layer in layers):.4f}, "
              f"largest difference {max(layer['max'] for layer in layers):.3f}, "
              f"most vertices over the tolerance {max(layer['vertices_over'] for layer in layers)}")


if __name__ == "__main__":
    main()
