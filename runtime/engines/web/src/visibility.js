// Reads from a scene which of a bake's surfaces are hidden.
import { warn } from "./engine.js";

/** @import { Bake, Surface } from "./bake.js" */

/** @type {WeakSet<Bake>} */
const warned = new WeakSet();

export class Visibility {
  #bake;
  #indices;
  /** For each surface, 1 once the scene has had it. */
  #seen;

  /** @param {Bake} bake */
  constructor(bake) {
    this.#bake = bake;
    this.#indices = new Map(bake.surfaces.map((surface, index) => [surface, index]));
    this.#seen = new Uint8Array(bake.surfaces.length);
    /** For each surface, 1 if the scene hides it or lacks it. */
    this.hidden = new Uint8Array(bake.surfaces.length);
  }

  /** @param {Iterable<{mesh: {node: any}, surfaces: Surface[]}>} meshes @param {(node: any) => boolean} isShown */
  read(meshes, isShown) {
    const { hidden } = this;
    hidden.fill(1);
    for (const { mesh, surfaces } of meshes) {
      for (const surface of surfaces) {
        const index = this.#indices.get(surface) ?? 0;
        this.#seen[index] = 1;
        if (isShown(mesh.node)) hidden[index] = 0;
      }
    }
    if (warned.has(this.#bake) || !hidden.includes(0)) return;
    const stuck = this.#bake.matching.hasFixedShadow.findIndex((isFixed, index) => isFixed && hidden[index] && this.#seen[index]);
    if (stuck < 0) return;
    warned.add(this.#bake);
    const { node, mesh } = this.#bake.surfaces[stuck];
    warn(`the shadow of '${node || mesh}' stays though it is hidden; bake with --removable GLOB`);
  }
}
