// The lights and the environment of a three.js scene, for either renderer.
import { BufferGeometry, Float32BufferAttribute, Mesh, MeshStandardMaterial, OrthographicCamera, Quaternion, Scene, Vector3 } from "three";
import { luminance, sphereDirections } from "./lights.js";

/** @import { Euler, Object3D, Texture } from "three" */
/** @import { Bake } from "./bake.js" */
/** @import { LightSum } from "./lights.js" */

/**
 * @typedef {object} Reader How a renderer reads an environment.
 * @property {(renderer: any, scene: Scene, camera: OrthographicCamera, done: (pixels: ArrayLike<number>) => void) => void} draw
 *   Draws a row of SAMPLE_COUNT pixels, and passes them on as RGBA floats, at once or later.
 * @property {boolean} [readsRotated] Whether it reads again for each rotation. WebGPURenderer does: it waits for nothing,
 *   and its versions rotate an environment in different ways.
 */

export const SAMPLE_COUNT = 1024;
/** An environment that keeps changing is read again after this many milliseconds. */
const READ_INTERVAL = 500;

/** Most environments are only on the GPU. So this draws a row of mirrors, each of which shows one direction. */
class EnvironmentProbe {
  /** @type {WeakMap<Texture, EnvironmentProbe>} */
  static #all = new WeakMap();
  #directions = sphereDirections(SAMPLE_COUNT);
  #camera = new OrthographicCamera(0, 1, 0.5, -0.5, 1, 2000);
  #scene = new Scene();
  #material;
  #read = { version: "", rotation: "", time: -Infinity, isPending: false };
  /** @type {number[]} */
  #radiances = [];
  /** @type {{key: string, terms: number[]} | undefined} */
  #harmonics;

  /** @param {Texture} environment */
  static of(environment) {
    return EnvironmentProbe.#all.get(environment) ?? new EnvironmentProbe(environment);
  }

  /** @param {Texture} environment */
  constructor(environment) {
    const corners = [[0, -1], [1, -1], [1, 1], [0, -1], [1, 1], [0, 1]];
    const positions = this.#directions.flatMap((_, pixel) => corners.flatMap(([x, y]) => [(pixel + x) / SAMPLE_COUNT, y / 2, -1000]));
    const normals = this.#directions.flatMap(([x, y, z]) => corners.flatMap(() => new Vector3(x, y, z + 1).normalize().toArray()));
    const geometry = new BufferGeometry()
      .setAttribute("position", new Float32BufferAttribute(positions, 3)).setAttribute("normal", new Float32BufferAttribute(normals, 3));
    // Just rough enough that a small sun is not missed between two directions.
    this.#material = new MeshStandardMaterial({ metalness: 1, roughness: 0.25, envMap: environment, toneMapped: false });
    this.#scene.add(new Mesh(geometry, this.#material));
    EnvironmentProbe.#all.set(environment, this);
    const dispose = () => {
      environment.removeEventListener("dispose", dispose);
      EnvironmentProbe.#all.delete(environment);
      geometry.dispose();
      this.#material.dispose();
    };
    environment.addEventListener("dispose", dispose);
  }

  /** Reads the environment if it has changed. @param {any} renderer @param {Reader} reader @param {Euler | undefined} turn */
  update(renderer, reader, turn) {
    const read = this.#read;
    const environment = /** @type {any} */ (this.#material.envMap);
    const [version, rotation] = [`${environment.version} ${environment.pmremVersion}`, `${turn?.toArray()}`];
    const mayRepeat = !this.#radiances.some((radiance) => radiance > 0) || performance.now() > read.time + READ_INTERVAL;
    if (read.isPending || !(rotation !== read.rotation || (version !== read.version && mayRepeat))) return;
    Object.assign(read, { version, rotation, time: performance.now(), isPending: true });
    if (turn) this.#material.envMapRotation.copy(turn);
    reader.draw(renderer, this.#scene, this.#camera, (pixels) => {
      this.#radiances = this.#directions.map((_, pixel) => luminance({ r: pixels[4 * pixel], g: pixels[4 * pixel + 1], b: pixels[4 * pixel + 2] }));
      this.#harmonics = undefined;
      read.isPending = false;
    });
  }

  /** @param {Bake} bake @param {Euler | undefined} turn */
  harmonics(bake, turn) {
    const key = `${turn?.toArray()}`;
    if (this.#harmonics?.key !== key) {
      const rotation = turn ? new Quaternion().setFromEuler(turn) : new Quaternion();
      const samples = this.#radiances.flatMap((radiance, pixel) =>
        [...new Vector3(...this.#directions[pixel]).applyQuaternion(rotation), 4 * Math.PI / SAMPLE_COUNT * radiance]);
      this.#harmonics = { key, terms: bake.harmonicsOf(samples) };
    }
    return this.#harmonics.terms;
  }
}

/** @param {Object3D} object */
const placeOf = (object) => object.getWorldPosition(new Vector3());

/** Lamps count as distant, from where most vertices are. @param {Mesh[]} meshes */
function centreOf(meshes) {
  const centre = new Vector3();
  let total = 0;
  for (const { geometry, matrixWorld } of meshes) {
    if (!geometry.boundingSphere) geometry.computeBoundingSphere();
    const { count } = geometry.attributes.position;
    if (geometry.boundingSphere && count > 0) centre.lerp(geometry.boundingSphere.center.clone().applyMatrix4(matrixWorld), count / (total += count));
  }
  return centre;
}

/** @param {LightSum} sum @param {any} light @param {Vector3} centre @param {boolean} hasShadows */
function addLight(sum, light, centre, hasShadows) {
  let irradiance = light.intensity * luminance(light.color);
  const place = placeOf(light);
  if (light.isLightProbe) {
    sum.add(sum.sky, light.sh.coefficients.map((/** @type {Vector3} */ { x, y, z }) => luminance({ r: x, g: y, b: z })), light.intensity);
  } else if (light.isAmbientLight) {
    sum.addHemisphere(sum.sky, [0, 1, 0], irradiance, irradiance);
  } else if (light.isHemisphereLight) {
    sum.addHemisphere(sum.sky, place.toArray(), irradiance, light.intensity * luminance(light.groundColor));
  } else if (light.isDirectionalLight) {
    sum.addLamp(place.sub(placeOf(light.target)).toArray(), irradiance, hasShadows);
  } else {
    const toward = place.clone().sub(centre);
    const distance = toward.length();
    irradiance /= Math.max(distance ** (light.decay ?? 2), 0.01);
    if (light.distance > 0) irradiance *= Math.max(1 - (distance / light.distance) ** 4, 0) ** 2;
    if (light.isRectAreaLight) irradiance *= light.width * light.height * light.getWorldDirection(new Vector3()).dot(toward) / distance;
    // A cone that misses the centre may still reach a limb.
    if (light.isSpotLight) irradiance *= Math.min(Math.max(2 - toward.angleTo(place.sub(placeOf(light.target))) / light.angle, 0), 1);
    sum.addLamp(toward.toArray(), irradiance, hasShadows);
  }
}

/** @param {LightSum} sum @param {Bake} bake @param {Object3D} root @param {Mesh[]} meshes
 * @param {any} renderer Nothing, before the first frame. @param {Reader} reader */
export function addThreeLights(sum, bake, root, meshes, renderer, reader) {
  /** @type {any} */
  let scene = root;
  while (scene.parent) scene = scene.parent;
  const centre = centreOf(meshes);
  const shadowsItself = renderer?.shadowMap?.enabled === true && meshes.some((mesh) => mesh.castShadow && mesh.receiveShadow);
  scene.traverseVisible((/** @type {any} */ object) => object.isLight && addLight(sum, object, centre, shadowsItself && object.castShadow));

  /** @type {any[]} */
  const materials = meshes.flatMap((mesh) => mesh.material);
  const own = materials.find((material) => material.envMap?.isTexture && "metalness" in material);
  const [environment, rotation, intensity = 1] =
    own ? [own.envMap, own.envMapRotation, own.envMapIntensity] : [scene.environment, scene.environmentRotation, scene.environmentIntensity];
  if (!environment?.isTexture || !renderer) return;
  const probe = EnvironmentProbe.of(environment);
  probe.update(renderer, reader, reader.readsRotated ? rotation : undefined);
  sum.add(sum.sky, probe.harmonics(bake, reader.readsRotated ? undefined : rotation), intensity);
}
