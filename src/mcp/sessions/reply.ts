import * as Effect from "effect/Effect"
import type { ServerResponse } from "node:http"

export const TICK = "5 seconds"
const TICKS_A_KEEP_ALIVE = 3

/**
 * The response to one HTTP request of a session. It is plain JSON, unless something has to reach the client before the
 * last answer does; then it turns into an event stream.
 */
export class Reply {
  private readonly held: Array<object> = []
  private ticks = 0

  /** An event stream that answers no request awaits `Infinity` answers. */
  constructor(
    private readonly response: ServerResponse,
    private awaited: number,
    private readonly isBatch = false
  ) {}

  get isOpen() {
    return !this.response.writableEnded && !this.response.destroyed
  }

  /** Done when the response has been sent, or the client has gone. */
  readonly closed = Effect.async<void>((resume) => {
    // Ending a response whose client has gone tells the HTTP server that there is nothing left for it to write.
    const finish = () => resume(Effect.succeed(void this.response.end()))
    if (this.isOpen) this.response.once("close", finish)
    else finish()
  })

  stream() {
    if (!this.isOpen || this.response.headersSent) return
    this.response.writeHead(200, { "content-type": "text/event-stream", "x-accel-buffering": "no" })
    this.response.write(": open\n\n")
    for (const answer of this.held.splice(0)) this.send(answer)
  }

  send(message: object) {
    if (!this.isOpen) return false
    this.stream()
    this.response.write(`event: message\ndata: ${JSON.stringify(message)}\n\n`)
    return true
  }

  /** A request that was cancelled has no answer. */
  settle(answer?: object) {
    if (answer && this.response.headersSent) this.send(answer)
    else if (answer) this.held.push(answer)
    if (--this.awaited === 0) this.end()
  }

  end() {
    if (!this.isOpen) return
    if (this.held.length === 0) this.stream()
    if (this.response.headersSent) return void this.response.end()
    this.response.setHeader("content-type", "application/json")
    this.response.end(JSON.stringify(this.isBatch ? this.held : this.held[0]))
  }

  /** Proxies cut a response that stays silent. */
  tick() {
    if (++this.ticks % TICKS_A_KEEP_ALIVE !== 0 || !this.isOpen) return
    this.stream()
    this.response.write(": keep-alive\n\n")
  }
}
