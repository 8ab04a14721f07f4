import * as Effect from "effect/Effect"
import * as FiberSet from "effect/FiberSet"
import { inChunks } from "../../../services/chunks.ts"
import { ServerConfig } from "../../../services/system/config.ts"
import { type Attempts, type Lane, LANES, type Ticket } from "../../../services/system/delivery/dispatch.ts"
import { openBoss } from "./boss.ts"
import { reaching } from "./own-connection.ts"

const queueOf = (lane: Lane) => `messages-${lane}`

/**
 * A message waits in the queue once, however many replicas find it due. Its row says when to try again, and the next
 * check queues it anew, so the queue retries nothing and a worker that dies loses nothing.
 */
const QUEUE_OPTIONS = { policy: "short", retryLimit: 0, deleteAfterSeconds: 60 }

const TAKING = { batchSize: 10, burstWhenBatchFull: true, pollingIntervalSeconds: 1 }

export const openMessageQueue = Effect.fnUntraced(function* (here: Attempts) {
  const { workers, smtpUrl } = yield* ServerConfig
  const run = yield* FiberSet.makeRuntimePromise()
  // The job queue's instance, which every server and worker has, supervises these queues too.
  const boss = yield* openBoss({ application_name: "mob messages", max: 1, supervise: false })
  const canSend = (lane: Lane) => lane !== "mail" || smtpUrl !== undefined

  for (const lane of LANES) {
    yield* reaching(() => boss.createQueue(queueOf(lane), QUEUE_OPTIONS))
    if (workers === 0 || !canSend(lane)) continue
    // A worker takes more when it has room, and not when these are done, so a channel that hangs holds up no other.
    const take = (jobs: ReadonlyArray<{ readonly data: Ticket }>) =>
      Effect.zipRight(
        Effect.forEach(jobs, ({ data }) => here.start(data)),
        here.untilRoomIn(lane)
      )
    yield* reaching(() => boss.work<Ticket>(queueOf(lane), TAKING, (jobs) => run(Effect.interruptible(take(jobs)))))
  }

  return Effect.fnUntraced(function* (tickets: ReadonlyArray<Ticket>) {
    for (const lane of LANES) {
      const own = tickets.filter((ticket) => ticket.lane === lane)
      yield* inChunks(own, (some) => {
        const jobs = some.map((data) => ({ data, singletonKey: data.id }))
        return reaching(() => boss.insert(queueOf(lane), jobs))
      })
      // Perhaps no worker has a mail server either. An attempt here shows that on the channel.
      if (workers > 0 && !canSend(lane)) yield* Effect.forEach(own, here.start)
    }
  })
})
