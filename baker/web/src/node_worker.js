import { availableParallelism } from "node:os";
import { parentPort } from "node:worker_threads";
import { runJob } from "./job.js";

parentPort?.once("message", (request) =>
  runJob(request, availableParallelism(), (message, transfer) => parentPort?.postMessage(message, transfer)));
