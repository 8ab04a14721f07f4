/** MCP over a pair of streams, one message a line, in both eras. */
import * as NodeStream from "@effect/platform-node/NodeStream"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Layer from "effect/Layer"
import * as Predicate from "effect/Predicate"
import * as Stream from "effect/Stream"
import type { Readable, Writable } from "node:stream"
import { parseJsonBytes } from "../domain/json.ts"
import { nestsTooDeep, TOO_DEEP } from "../domain/nesting.ts"
import { brief } from "../domain/records/titles.ts"
import type { App } from "../services/crm/history/author.ts"
import { LocalJobRunner } from "../services/system/jobs/local-runner.ts"
import { Caller } from "../tools/framework/caller.ts"
import { makeRunMethod, MethodServices } from "./method.ts"
import type { Peer } from "./peer.ts"
import {
  asRequestId,
  cancelledBy,
  errorMessage,
  invalidRequest,
  isStateless,
  PARSE_ERROR,
  peek,
  type RequestId,
  RpcError
} from "./rpc.ts"

const MOST_BYTES = 4 * 2 ** 20

const parse = (line: Buffer) =>
  line.length > MOST_BYTES
    ? Either.left(invalidRequest("The request is past the limit of 4 MiB."))
    : Either.try({
        try: () => parseJsonBytes(line),
        catch: () => new RpcError({ code: PARSE_ERROR, message: "The line is not JSON in UTF-8." })
      }).pipe(
        Either.filterOrLeft(
          (value) => !nestsTooDeep(value),
          () => invalidRequest(TOO_DEEP)
        )
      )

/** Several apps may each start their own `mob stdio`, and only the names that they give tell their changes apart. */
const appNamedIn = (message: unknown): App | undefined => {
  const name =
    peek(message, "params", "clientInfo", "name") ??
    peek(message, "params", "_meta", "io.modelcontextprotocol/clientInfo", "name")
  return Predicate.isString(name) && name.trim() !== "" ? { id: `stdio ${brief(name)}`, name: brief(name) } : undefined
}

/** Serves the `Caller` until the input ends and all that it asked has been answered. */
export const serveStdio = Effect.fnUntraced(
  function* (input: Readable, output: Writable) {
    const who = { ...(yield* Caller) }
    const run = yield* makeRunMethod
    const unanswered = new Set<RequestId>()
    const allAnswered = yield* Effect.makeLatch(true)

    const settle = (id: RequestId | undefined) => {
      if (id !== undefined && unanswered.delete(id) && unanswered.size === 0) allAnswered.unsafeOpen()
    }
    const write = (message: object) => {
      const answered = "method" in message ? undefined : asRequestId(peek(message, "id"))
      output.write(`${JSON.stringify(message)}\n`, () => settle(answered))
    }

    const peers: Array<Peer> = []
    yield* Effect.addFinalizer(() => Effect.promise(() => Promise.all(peers.map((peer) => peer.close()))))
    const onFirstUse = (load: () => Promise<Peer>) =>
      Effect.cached(Effect.tap(Effect.promise(load), (peer) => peers.push(peer)))
    const session = yield* onFirstUse(async () => (await import("./sessions/stdio.ts")).sessionPeer(run, who, write))
    const stateless = yield* onFirstUse(async () =>
      (await import("./stateless/stdio.ts")).statelessPeer(run, who, write)
    )

    const receive = Effect.fnUntraced(function* (message: unknown) {
      const cancelled = cancelledBy(message)
      if (cancelled !== undefined) {
        for (const peer of peers) peer.receive(message)
        return settle(cancelled)
      }
      who.app = appNamedIn(message) ?? who.app
      const peer = yield* isStateless(message) ? stateless : session
      const method = peek(message, "method")
      const id = asRequestId(peek(message, "id"))
      // A subscription is answered only when it ends.
      if (id !== undefined && method !== undefined && method !== "subscriptions/listen") {
        unanswered.add(id)
        allAnswered.unsafeClose()
      }
      if (!peer.receive(message)) write(errorMessage(invalidRequest("The line is not a JSON-RPC message."), id))
    })

    output.on("error", (error) => input.destroy(error))
    yield* NodeStream.fromReadable(() => input, String).pipe(
      // One character for each byte, so that each line is decoded by itself.
      Stream.map((bytes) => Buffer.from(bytes).toString("latin1")),
      Stream.splitLines,
      Stream.filter((line) => line.trim() !== ""),
      Stream.runForEach((line) =>
        Either.match(parse(Buffer.from(line, "latin1")), {
          onLeft: (error) => Effect.sync(() => write(errorMessage(error))),
          onRight: receive
        })
      ),
      Effect.ignore
    )
    for (const peer of peers) peer.hangUp()
    yield* allAnswered.await
  },
  Effect.scoped,
  // A job's files are for the user of this machine, and a command does not take on other people's jobs.
  Effect.provide(Layer.provide(MethodServices, Layer.fresh(LocalJobRunner)))
)
