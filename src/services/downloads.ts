import * as Effect from "effect/Effect"

/** Exports too large for a tool's result, offered for a short while without a token. One serves the whole process. */
export class Downloads extends Effect.Service<Downloads>()("Downloads", { succeed: {} }) {}
