import * as Data from "effect/Data"

/** A mistake that the user can mend. Its message is the whole of what they are shown. */
export class CommandFailed extends Data.TaggedError("CommandFailed")<{ readonly message: string }> {}

/** The command line itself is wrong, so nothing was tried. */
export class UsageError extends Data.TaggedError("UsageError")<{ readonly message: string }> {}
