// The lights and the environment of a Babylon.js scene.
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { luminance, sphereDirections } from "./lights.js";

/** @import { Mesh, Scene } from "@babylonjs/core" */
/** @import { Bake } from "./bake.js" */
/** @import { LightSum } from "./lights.js" */

/** What the cosine leaves of each term of the first three bands. */
const COSINE_FACTORS = [1, 2 / 3, 2 / 3, 2 / 3, 1 / 4, 1 / 4, 1 / 4, 1 / 4, 1 / 4];
const SAMPLE_COUNT = 256;

/** @type {WeakMap<object, {key: string, terms: number[]}>} For each spherical polynomial. */
const projections = new WeakMap();

/** Samples the diffuse light as the PBR shader does, and undoes the cosine. @param {Bake} bake @param {Scene} scene @param {any} texture */
function environmentHarmonics(bake, scene, texture) {
  const polynomial = texture.isReady() && texture.sphericalPolynomial;
  if (!polynomial) return [];
  const matrix = texture.getReflectionTextureMatrix();
  const flips = [1, texture.coordinatesMode === 6 ? -1 : 1, Boolean(texture.invertZ) === scene.useRightHandedSystem ? 1 : -1];
  const key = `${matrix.m} ${flips}`;
  if (projections.get(polynomial)?.key !== key) {
    const samples = sphereDirections(SAMPLE_COUNT).flatMap((normal) => {
      const [x, y, z] = Vector3.TransformNormal(Vector3.FromArray(normal), matrix).asArray().map((entry, axis) => entry * flips[axis]);
      const terms = { l00: 1, l1_1: y, l10: z, l11: x, l2_2: x * y, l2_1: y * z, l20: 3 * z * z - 1, l21: z * x, l22: x * x - y * y };
      const light = Object.entries(terms).reduce((all, [name, factor]) => {
        const color = polynomial.preScaledHarmonics[name];
        return all + factor * luminance({ r: color.x, g: color.y, b: color.z });
      }, 0);
      return [...normal, 4 * Math.PI / SAMPLE_COUNT * light];
    });
    const terms = bake.harmonicsOf(samples);
    projections.set(polynomial, { key, terms: COSINE_FACTORS.map((factor, term) => terms[term] / factor) });
  }
  return projections.get(polynomial)?.terms ?? [];
}

/** Lamps count as distant, from where most vertices are. @param {Mesh[]} meshes */
function centreOf(meshes) {
  let [centre, total] = [Vector3.Zero(), 1e-9];
  for (const mesh of meshes) {
    centre = Vector3.Lerp(centre, mesh.getBoundingInfo().boundingSphere.centerWorld, mesh.getTotalVertices() / (total += mesh.getTotalVertices()));
  }
  return centre;
}

/** @param {LightSum} sum @param {any} light @param {Vector3} centre @param {boolean} hasShadows */
function addLight(sum, light, centre, hasShadows) {
  const irradiance = light.getScaledIntensity() * luminance(light.diffuse);
  const kind = light.getClassName();
  const toWorld = (kind !== "HemisphericLight" && light.parent?.getWorldMatrix()) || Matrix.IdentityReadOnly;
  const direction = light.direction && Vector3.TransformNormal(light.direction, toWorld).normalize();
  if (kind === "HemisphericLight") { // The shader adds it to the direct light.
    sum.addHemisphere(sum.direct, direction.asArray(), Math.PI * irradiance, Math.PI * light.intensity * luminance(light.groundColor));
  } else if (kind === "DirectionalLight") {
    sum.addLamp(direction.negate().asArray(), irradiance, hasShadows);
  } else {
    const toward = Vector3.TransformCoordinates(light.position, toWorld).subtract(centre);
    // A cone that misses the centre may still reach a limb.
    const angle = kind === "SpotLight" ? Math.acos(Math.min(-Vector3.Dot(direction, toward) / toward.length(), 1)) / (light.angle / 2) : 0;
    sum.addLamp(toward.asArray(), irradiance * Math.min(2 - angle, 1) / Math.max(toward.lengthSquared(), 0.01), hasShadows);
  }
}

/** @param {LightSum} sum @param {Bake} bake @param {Scene} scene @param {Mesh[]} meshes */
export function addBabylonLights(sum, bake, scene, meshes) {
  const centre = centreOf(meshes);
  const receives = scene.shadowsEnabled && meshes.some((mesh) => mesh.receiveShadows);
  for (const light of new Set(meshes.flatMap((mesh) => mesh.lightSources))) {
    addLight(sum, light, centre, receives && light.shadowEnabled && Boolean(light.getShadowGenerators()?.size));
  }
  /** @type {any} */
  const material = meshes.find((mesh) => mesh.material)?.material;
  const texture = material?.reflectionTexture ?? scene.environmentTexture;
  const intensity = scene.environmentIntensity * (material?.environmentIntensity ?? 1);
  if (texture) sum.add(sum.sky, environmentHarmonics(bake, scene, texture), intensity * texture.level);
}
