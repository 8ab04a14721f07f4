import { basename, join } from "node:path"

/** This module runs from src/services in tests, and from dist once bundled. */
const ROOT = join(import.meta.dirname, basename(import.meta.dirname) === "services" ? "../.." : "..")

/** The path of a file that ships with Mob. */
export const packageFile = (...path: ReadonlyArray<string>): string => join(ROOT, ...path)
