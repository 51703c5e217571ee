// The processor time of openBake's first call in a new process, as the median of nine.
// Usage: node test/benchmark_open.js FILE...
import { readFileSync } from "node:fs";
import { openBake } from "../src/index.js";
import { run } from "./helpers.js";

const [first, ...rest] = process.argv.slice(2);
if (first === "--once") {
  const bytes = readFileSync(rest[0]);
  // Linux counts this thread's nanoseconds, without those of the compiler's threads, which block nothing.
  const busy = () => Number(readFileSync("/proc/thread-self/schedstat", "utf8").split(" ")[0]) / 1e6;
  const start = busy();
  await openBake(bytes);
  console.log(busy() - start);
} else {
  for (const file of [first, ...rest]) {
    const times = Array.from({ length: 9 }, () => Number(run(process.execPath, import.meta.filename, "--once", file)));
    console.log(`${file}: ${times.sort((a, b) => a - b)[4].toFixed(0)} ms`);
  }
}
