import * as Effect from "effect/Effect"
import * as Order from "effect/Order"
import { addDays, daysBetween, firstDayOf } from "../../../domain/dates/calendar.ts"
import { refuse } from "../../../domain/errors.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { pageOf, type Paging, windowOf } from "../../../domain/schema/paging.ts"
import { TOGETHER } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { type AgendaEntry, agendaSources } from "./agenda-sources.ts"

export const AGENDA_DAYS = 30
/** Every turn of every recurring reminder is counted, so the span has an end. */
const MOST_DAYS = 3660

interface AgendaFilter extends Paging {
  readonly days_ahead?: number
  readonly from?: string
  readonly to?: string
  readonly contact_id?: ContactId
}

const spanOf = ({ days_ahead, from: start, to: end }: AgendaFilter, today: string) => {
  const from = start ?? today
  const to = end ?? addDays(from, days_ahead ?? AGENDA_DAYS)
  if (to < from) return refuse(`to (${to}) is before from (${from}). Send both as YYYY-MM-DD.`)
  if (daysBetween(from, to) > MOST_DAYS)
    return refuse(`An agenda covers at most ${MOST_DAYS} days. Send a shorter span.`)
  return Effect.succeed({ from, to })
}

const byMoment = Order.mapInput(Order.string, ({ date, time = "" }: AgendaEntry) => `${date} ${time}`)

/** Everything that has a date, from every kind of record. */
export class Agenda extends Effect.Service<Agenda>()("Agenda", {
  effect: Effect.gen(function* () {
    const settings = yield* Settings
    const sources = yield* agendaSources

    return {
      list: Effect.fnUntraced(function* (filter: AgendaFilter) {
        const now = yield* settings.now
        const { limit, offset } = windowOf(filter)
        const span = yield* spanOf(filter, now.today)
        const wanted = { ...span, now, contactId: filter.contact_id, most: offset + limit }
        const found = yield* Effect.forEach(sources, (source) => source(wanted), TOGETHER)
        const data = found
          .flatMap(({ entries }) => entries)
          .sort(byMoment)
          .slice(offset, offset + limit)
          .map((entry) => ({ ...entry, days_until: daysBetween(now.today, firstDayOf(entry.date)) }))
        const total = found.reduce((sum, source) => sum + source.total, 0)
        return { ...pageOf(data, total, filter), ...span }
      })
    }
  })
}) {}
