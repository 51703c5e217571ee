export type Bytes = ArrayBuffer | ArrayBufferView | Blob;

type Repeated = string | readonly string[];

/**
 * The flags of `gloam bake`, in camel case: `{best: true, twoSided: ["Hair*"]}` is `--best --two-sided Hair*`.
 * `gloam bake --help` lists all of them. A flag that names a file takes a key of `BakeContext.files`.
 */
export interface BakeOptions {
  /** The bake to ship. Without it, the bake is a quick draft. */
  best?: boolean;
  /** Rays for each vertex. */
  rays?: number;
  /** How far a blocker can be, in the model's units. */
  distance?: number;
  /** Threads to use; by default one for each core. The values do not depend on it. */
  threads?: number;
  /** Clips, or files, for `best` to learn from. */
  motion?: Repeated;
  /** Parts that are neither baked nor block light. */
  ignore?: Repeated;
  /** Parts that are lit from both sides, such as hair cards. */
  twoSided?: Repeated;
  [flag: string]: boolean | number | Repeated | undefined;
}

export interface BakeContext {
  /** Gets the fraction that is done, and 1 at the end. */
  onProgress?: (fraction: number) => void;
  /** By default `console.warn`. */
  onWarning?: (message: string) => void;
  /** Stops the bake, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** The model's file name, whose extension gives its format. By default a File's own, or the bytes decide. */
  name?: string;
  /** Other files to read, by their paths from the model's folder: buffers, textures, .mtl files, targets, motion. */
  files?: Record<string, Bytes>;
  /** Gets each file that the bake writes beside the model, such as that of `report`. */
  onFile?: (name: string, bytes: Uint8Array<ArrayBuffer>) => void;
  /** The memory that the bake may use, in MiB: from 32 to 4096, the default. */
  memory?: number;
}

/**
 * Bakes a model in a worker, and returns it as binary glTF. The arguments are left unchanged.
 * It rejects with an Error that names the cause.
 */
export function bake(model: Bytes, options?: BakeOptions, context?: BakeContext): Promise<Uint8Array<ArrayBuffer>>;
