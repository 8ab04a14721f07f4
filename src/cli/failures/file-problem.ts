import type { UnknownException } from "effect/Cause"
import * as Predicate from "effect/Predicate"
import { CommandFailed } from "./failure.ts"

const PROBLEMS = new Map<unknown, string>(
  Object.entries({
    ENOENT: "there is no such file or folder",
    ENOTDIR: "there is no such folder",
    EISDIR: "it is a folder",
    EACCES: "permission is denied",
    EPERM: "permission is denied",
    EROFS: "the disk is read-only",
    ENOSPC: "the disk is full"
  })
)

/** `attempt` is "read people.vcf" or the like. */
export const fileProblem =
  (attempt: string) =>
  ({ error }: UnknownException) => {
    const code = Predicate.hasProperty(error, "code") ? error.code : "an unknown failure"
    return new CommandFailed({ message: `Cannot ${attempt}: ${PROBLEMS.get(code) ?? String(code)}.` })
  }
