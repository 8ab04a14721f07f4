import * as Effect from "effect/Effect"
import { Progress, type ProgressUpdate } from "../../services/progress.ts"

const WIDTH = 30
const CLEAR_LINE = "\r\x1b[K"

const barFor = ({ progress, total = progress, message = "" }: ProgressUpdate) => {
  const fraction = total === 0 ? 0 : progress / total
  return `${"█".repeat(Math.round(fraction * WIDTH)).padEnd(WIDTH, "░")} ${Math.round(fraction * 100)}% ${message}`
}

interface Screen {
  readonly isTTY?: boolean
  readonly write: (text: string) => unknown
}

/** Draws the work's progress on one line, and clears it afterwards. Only a terminal gets it. */
export const withProgressBar = <A, E, R>(work: Effect.Effect<A, E, R>, screen: Screen = process.stderr) => {
  const draw = (line: string) => Effect.sync(() => void screen.write(CLEAR_LINE + line))
  if (!screen.isTTY) return work
  return work.pipe(
    Effect.provideService(Progress, { report: (update) => draw(barFor(update)) }),
    Effect.ensuring(draw(""))
  )
}
