import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import * as RuntimeFlags from "effect/RuntimeFlags"

const jsonLines = Logger.make(({ date, logLevel, message, annotations }) => {
  const entry = {
    time: date.toISOString(),
    level: logLevel.label,
    message: String(message),
    ...Object.fromEntries(annotations)
  }
  process.stderr.write(`${JSON.stringify(entry)}\n`)
})

/**
 * One JSON object a line, on standard error, since standard output may carry MCP. Causes are left out because their
 * messages can quote the user's data; `logDefect` records what is safe. Nothing reads spans or metrics, so none are made.
 */
export const Logging = Layer.mergeAll(
  Logger.replace(Logger.defaultLogger, jsonLines),
  Layer.setTracerEnabled(false),
  RuntimeFlags.disableRuntimeMetrics
)
