/** A thread's whole program, which is bundled by itself. It answers each image with its thumbnails, or with null. */
import { parentPort } from "node:worker_threads"
import { shrink } from "./shrink.ts"

parentPort?.on("message", (bytes: Uint8Array) => {
  try {
    parentPort?.postMessage(shrink(bytes))
  } catch {
    parentPort?.postMessage(null)
  }
})
