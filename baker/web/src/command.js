#!/usr/bin/env node
// The gloam command.
import { availableParallelism } from "node:os";
import { mountHost } from "./host_files.js";
import { crashMessage, runProgram } from "./program.js";
import { fromWindows } from "./windows_paths.js";

const BAD_INPUT = 2;
const BROKEN_PIPE = 141; // As a shell reports SIGPIPE.

let memoryAdvice = "";

/** @param {string} message */
function fail(message) {
  process.stderr.write(`error: ${message}\n`);
  process.exit(BAD_INPUT);
}

/** @param {any} emscripten */
function prepare(emscripten) {
  mountHost(emscripten);
  if (process.stderr.isTTY && process.env.TERM !== "dumb") emscripten.FS.getStream(2).tty = { ops: {} };
}

process.on("uncaughtException", (error) => fail(memoryAdvice || crashMessage(error)));
process.stdout.on("error", (/** @type {NodeJS.ErrnoException} */ error) =>
  error.code === "EPIPE" ? process.exit(BROKEN_PIPE) : fail("cannot write to standard output; is the disk full?"));

const words = process.argv.slice(2);
try {
  const status = await runProgram(process.platform === "win32" ? words.map((word) => fromWindows(word, process.cwd())) : words, {
    cores: availableParallelism(),
    prepare,
    write: (descriptor, bytes) => (descriptor === 1 ? process.stdout : process.stderr).write(bytes),
    onOutOfMemory: (advice) => (memoryAdvice = advice),
  });
  if (status !== 0 && memoryAdvice) fail(memoryAdvice);
  process.exitCode = status;
} catch (error) {
  fail(/** @type {Error} */ (error).message);
}
