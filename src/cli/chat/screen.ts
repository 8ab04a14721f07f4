import * as Effect from "effect/Effect"
import { Streams } from "../terminal/prompter.ts"
import { printable, printableLine } from "../terminal/terminal-text.ts"

/** All that a conversation shows. The model's words go to standard output, and Mob's own to standard error. */
export const makeScreen = Effect.map(Streams, ({ stdout, stderr }) => {
  let isMidLine = false
  const answer = (text: string) =>
    Effect.sync(() => {
      const shown = printable(text)
      if (shown === "") return
      stdout.write(shown)
      isMidLine = !shown.endsWith("\n")
    })
  return {
    answer,
    endAnswer: Effect.suspend(() => answer(isMidLine ? "\n" : "")),
    note: (text: string) => Effect.sync(() => void stderr.write(`· ${printableLine(text)}\n`))
  }
})

export type Screen = Effect.Effect.Success<typeof makeScreen>
