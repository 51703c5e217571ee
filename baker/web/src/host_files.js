// Gives the program this computer's files, as a back end of Emscripten's file system. Emscripten's own NODEFS
// misreads relative symbolic links, refuses devices and pipes, and has no root above Windows's drives.
import fs from "node:fs";
import { fromWindows, toWindows } from "./windows_paths.js";

const { S_IFMT, S_IFCHR, S_IFDIR, S_IFLNK, O_RDONLY, O_WRONLY, O_RDWR } = fs.constants;
const isWindows = process.platform === "win32";

/** @typedef {{name: string, mode: number, parent: FileNode}} FileNode */
/** @typedef {{node: FileNode, flags: number, position: number, seekable: boolean, descriptor?: number}} Stream */

/** @param {string} path */
const toProgram = (path) => (isWindows ? fromWindows(path, process.cwd()) : path);

/** @param {FileNode} node @param {string} [name] Of a child. */
function hostPath(node, name = "") {
  const names = name ? [name] : [];
  for (; node.parent !== node; node = node.parent) names.unshift(node.name);
  const path = `/${names.join("/")}`;
  return (isWindows ? toWindows(path) : path) ?? "";
}

/** Whatever is not a file, a folder or a link to one is a character device to the program. @param {string} path */
function statusOf(path) {
  const own = fs.lstatSync(path || process.cwd(), { bigint: true });
  let target = own;
  try {
    if (own.isSymbolicLink()) target = fs.statSync(path, { bigint: true });
  } catch {
    // A broken link stays a link.
  }
  const isDevice = !target.isFile() && !target.isDirectory() && !target.isSymbolicLink();
  const { dev, ino, nlink, size, atime, mtime, ctime } = own;
  return {
    mode: isDevice ? S_IFCHR | 0o666 : Number(own.mode), dev: Number(BigInt.asIntN(32, dev)), ino, nlink: Number(nlink),
    size: Number(size), uid: 0, gid: 0, rdev: 0, blocks: 0, atime, mtime, ctime,
  };
}

/** @param {(parent: FileNode, name: string) => FileNode} lookup */
const nodeOperations = (lookup) => ({
  lookup,
  getattr: (/** @type {FileNode} */ node) => statusOf(hostPath(node)),
  /** @param {FileNode} node @param {{mode?: number, size?: number}} change */
  setattr(node, { mode, size }) {
    if (mode !== undefined) fs.chmodSync(hostPath(node), mode & ~S_IFMT);
    if (size !== undefined) fs.truncateSync(hostPath(node), size);
  },
  /** @param {FileNode} parent @param {string} name @param {number} mode */
  mknod(parent, name, mode) {
    if ((mode & S_IFMT) === S_IFDIR) fs.mkdirSync(hostPath(parent, name));
    else fs.writeFileSync(hostPath(parent, name), "");
    return lookup(parent, name);
  },
  /** @param {FileNode} node @param {FileNode} parent @param {string} name */
  rename(node, parent, name) {
    fs.renameSync(hostPath(node), hostPath(parent, name));
    Object.assign(node, { parent, name });
  },
  unlink: (/** @type {FileNode} */ parent, /** @type {string} */ name) => fs.unlinkSync(hostPath(parent, name)),
  rmdir: (/** @type {FileNode} */ parent, /** @type {string} */ name) => fs.rmdirSync(hostPath(parent, name)),
  readdir: (/** @type {FileNode} */ node) => fs.readdirSync(hostPath(node)),
  /** @param {FileNode} node */
  readlink(node) {
    if ((node.mode & S_IFMT) !== S_IFLNK) throw Object.assign(new Error("not a link"), { code: "EINVAL" });
    return toProgram(fs.readlinkSync(hostPath(node)));
  },
});

/** @param {(descriptor: number, bytes: Uint8Array, offset: number, length: number, position: number | null) => number} move */
const transfer = (move) =>
  /** @param {Stream} stream @param {Int8Array} heap @param {number} offset @param {number} length @param {number} position */
  ({ descriptor = -1, seekable }, heap, offset, length, position) =>
    move(descriptor, new Uint8Array(heap.buffer, offset, length), 0, length, seekable ? position : null);

const streamOperations = {
  /** @param {Stream} stream */
  open(stream) {
    const type = stream.node.mode & S_IFMT;
    stream.seekable = type !== S_IFCHR;
    if (type !== S_IFDIR) stream.descriptor = fs.openSync(hostPath(stream.node), [O_RDONLY, O_WRONLY, O_RDWR][stream.flags & 3]);
  },
  close: (/** @type {Stream} */ { descriptor }) => descriptor === undefined || fs.closeSync(descriptor),
  read: transfer(fs.readSync),
  write: transfer(fs.writeSync),
  /** @param {Stream} stream @param {number} offset @param {number} whence */
  llseek: ({ node, position }, offset, whence) => offset + (whence === 2 ? statusOf(hostPath(node)).size : whence * position),
};

/** Replaces the root of the program's file system, and enters the working folder. @param {any} emscripten */
export function mountHost({ FS, ERRNO_CODES }) {
  /** Turns Node's errors into errno. @param {Record<string, Function>} operations */
  const withErrno = (operations) => Object.fromEntries(Object.entries(operations).map(([name, operation]) => [
    name, (/** @type {unknown[]} */ ...values) => {
      try {
        return operation(...values);
      } catch (error) {
        const { code } = /** @type {NodeJS.ErrnoException} */ (error);
        throw code ? new FS.ErrnoError(ERRNO_CODES[code] ?? ERRNO_CODES.EIO) : error;
      }
    }]));
  /** @param {FileNode | null} parent @param {string} name @returns {FileNode} */
  const lookup = (parent, name) =>
    Object.assign(FS.createNode(parent, name, parent ? statusOf(hostPath(parent, name)).mode : S_IFDIR | 0o777), operations);
  const operations = { node_ops: withErrno(nodeOperations(lookup)), stream_ops: withErrno(streamOperations) };

  FS.root = null;
  FS.ignorePermissions = true; // The system checks them, and knows the user.
  FS.mount({ mount: () => lookup(null, "/") }, {}, "/");
  FS.chdir(toProgram(process.cwd()));
}
