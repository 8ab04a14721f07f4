import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Mailbox from "effect/Mailbox"
import * as Option from "effect/Option"
import { createInterface } from "node:readline"

interface StandardStreams {
  readonly stdin: NodeJS.ReadableStream & { readonly isTTY?: boolean }
  readonly stdout: NodeJS.WritableStream
  readonly stderr: NodeJS.WritableStream
}

/** The process's own, unless a test gives others. */
export class Streams extends Context.Reference<Streams>()("Streams", {
  defaultValue: (): StandardStreams => process
}) {}

/**
 * Reads lines from a person or from a pipe, until its scope closes. Questions go to standard error, and only a person
 * is shown a prompt. With `isSecret`, nothing that they type is shown or remembered.
 */
export const openPrompter = Effect.fnUntraced(function* ({ isSecret = false } = {}) {
  const { stdin, stderr } = yield* Streams
  const isInteractive = stdin.isTTY === true
  const lines = yield* Mailbox.make<string>()
  const held: Array<string> = []
  let isClosed = false
  const editor = yield* Effect.acquireRelease(
    Effect.sync(() =>
      createInterface({
        input: stdin,
        output: isInteractive && !isSecret ? stderr : undefined,
        terminal: isInteractive,
        historySize: isSecret ? 0 : 200,
        crlfDelay: Infinity
      })
        .on("line", (line) => lines.unsafeOffer(line))
        .on("close", () => {
          isClosed = true
          lines.unsafeDone(Exit.void)
        })
    ),
    (opened) => Effect.sync(() => opened.close())
  )

  const endLine = Effect.sync(() => void (isInteractive && stderr.write("\n")))

  const nextLine = (prompt: string) =>
    Effect.suspend(() => {
      if (isInteractive && isSecret) stderr.write(prompt)
      else if (isInteractive && !isClosed) {
        editor.setPrompt(prompt)
        editor.prompt()
      }
      return Effect.map(Effect.option(lines.take), Option.getOrUndefined)
    }).pipe(Effect.tap((line) => (isSecret || line === undefined ? endLine : Effect.void)))

  const ctrlC = Effect.async<void>((resume) => {
    const pressed = () => resume(endLine)
    editor.once("SIGINT", pressed)
    return Effect.sync(() => void editor.off("SIGINT", pressed))
  })

  return {
    isInteractive,

    /** The next line, or `undefined` when the input has ended. */
    ask: (prompt: string) => Effect.suspend(() => (held.length > 0 ? Effect.succeed(held.shift()) : nextLine(prompt))),

    /** Only a yes agrees. A line that is no answer, or was typed before the question, is kept for `ask`. */
    confirm: Effect.fnUntraced(function* (question: string) {
      if (isInteractive) held.push(...(yield* lines.clear))
      else stderr.write(`${question} [y/N]\n`)
      const answer = isInteractive || held.length === 0 ? ((yield* nextLine(`${question} [y/N] `)) ?? "") : ""
      if (!/^(y|yes|n|no|)$/i.test(answer.trim())) held.push(answer)
      return /^y(es)?$/i.test(answer.trim())
    }),

    /** While lines are being edited, Ctrl-C is a key and not a signal. It stops `work`, and `instead` follows. */
    onCtrlC: <A, E, R, B>(work: Effect.Effect<A, E, R>, instead: Effect.Effect<B>) =>
      Effect.raceFirst(Effect.asSome(work), Effect.as(ctrlC, Option.none())).pipe(
        Effect.flatMap((result): Effect.Effect<A | B> =>
          Option.isSome(result) ? Effect.succeed(result.value) : instead
        )
      )
  }
})

export type Prompter = Effect.Effect.Success<ReturnType<typeof openPrompter>>
