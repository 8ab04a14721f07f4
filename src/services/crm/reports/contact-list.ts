import * as Effect from "effect/Effect"
import { addDays } from "../../../domain/dates/calendar.ts"
import type { Moment } from "../../../domain/dates/zones.ts"
import { InvalidInput } from "../../../domain/errors.ts"
import { Contact, summariseContact } from "../../../domain/records/contact.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { type ListOptions, mapPage } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { FormerDetails } from "../records/former-details.ts"
import { relativeFinder } from "../people/relatives.ts"
import { RelationshipTypes } from "../records/relationship-types.ts"
import { LIVE_REMINDER, UPCOMING_REMINDER_DAYS } from "../records/reminders.ts"
import { Settings } from "../records/settings.ts"
import { Tags } from "../records/tags.ts"
import { ListSearch } from "../search/list-search.ts"
import { storeOf } from "../store/store.ts"
import { daysBefore } from "./attention.ts"
import { Birthdays } from "./birthdays.ts"
import { headCount } from "./head-count.ts"

export interface ContactFilter extends ListOptions {
  readonly search?: string
  readonly tags?: ReadonlyArray<string>
  readonly company?: string
  readonly location?: string
  readonly formerly?: string
  readonly related_to?: ContactId
  readonly relationship?: string
  readonly status?: Contact["status"] | "all"
  readonly is_favorite?: boolean
  readonly birthday_within_days?: number
  readonly not_contacted_days?: number
  readonly reminder?: "upcoming" | "overdue"
  readonly sort_by?: "name" | "last_interaction" | "created_at" | "upcoming_birthday"
  readonly sort_order?: "asc" | "desc"
}

/** What `summariseContact` needs. Reading a contact's other columns would take longer than finding the page. */
const SUMMARY_COLUMNS = `id, first_name, last_name, nickname, company, job_title, birthday, birthday_calendar, status, is_favorite, is_me,
  created_at, updated_at, deleted_at`

export class ContactList extends Effect.Service<ContactList>()("ContactList", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const everyoneActive = Effect.map(headCount(yield* CrmDatabase), ({ active }) => active)
    const store = yield* storeOf(Contact)
    const settings = yield* Settings
    const tags = yield* Tags
    const formerDetails = yield* FormerDetails
    const birthdays = yield* Birthdays
    const relationshipTypes = yield* RelationshipTypes
    const relatives = yield* relativeFinder
    const search = yield* ListSearch

    const related = Effect.fnUntraced(function* ({ related_to, relationship }: ContactFilter) {
      if (related_to === undefined) {
        if (relationship === undefined) return undefined
        return yield* new InvalidInput({
          message: 'relationship needs related_to: the contact whose relatives to list, or "me".'
        })
      }
      if (relationship === undefined)
        return sql`r.id IN (SELECT contact_id FROM relationships WHERE related_contact_id = ${related_to} AND deleted_at IS NULL)`
      const found = yield* relatives.recorded(related_to, yield* relationshipTypes.covering(relationship))
      return sql.in(
        "r.id",
        found.map(({ id }) => id)
      )
    })

    const reminded = (when: "upcoming" | "overdue", today: string) => {
      const dates =
        when === "overdue" ? sql`< ${today}` : sql`BETWEEN ${today} AND ${addDays(today, UPCOMING_REMINDER_DAYS)}`
      return sql`r.id IN (SELECT r.contact_id FROM reminders r WHERE ${sql.literal(LIVE_REMINDER)} AND r.reminder_date ${dates})`
    }

    const conditionsOf = Effect.fnUntraced(function* (filter: ContactFilter, now: Moment) {
      const { company, location, birthday_within_days, not_contacted_days } = filter
      const status = filter.status ?? (filter.search === undefined ? "active" : "all")
      return [
        status !== "all" && store.having("status", status),
        store.having("is_favorite", filter.is_favorite),
        filter.tags && tags.onContact("r.id", filter.tags),
        company && store.hasPhrase("r.company_key", company),
        location &&
          sql`r.id IN (SELECT contact_id FROM addresses WHERE deleted_at IS NULL AND ${store.hasPhrase("place_key", location)})`,
        filter.formerly && formerDetails.onContact(filter.formerly),
        yield* related(filter),
        birthday_within_days !== undefined && (yield* birthdays.within(now.today, birthday_within_days)),
        not_contacted_days !== undefined &&
          sql`r.is_me = 0 AND coalesce(r.last_interaction_at, '') < ${daysBefore(now, not_contacted_days)}`,
        filter.reminder && reminded(filter.reminder, now.today)
      ]
    })

    const orderOf = Effect.fnUntraced(function* ({ sort_by, sort_order }: ContactFilter, today: string) {
      const isNewestFirst = sort_by === "last_interaction" || sort_by === "created_at"
      const direction = sql.literal(sort_order ?? (isNewestFirst ? "desc" : "asc"))
      const byName = sql`r.sort_name ${direction}, r.id ${direction}`
      switch (sort_by) {
        case undefined:
          return sql`r.is_favorite DESC, ${byName}`
        case "name":
          return byName
        case "created_at":
          return sql`r.created_at ${direction}, r.id ${direction}`
        case "last_interaction":
          return sql`r.last_interaction_at ${direction} NULLS LAST, r.id ${direction}`
        case "upcoming_birthday":
          return sql`${yield* birthdays.soonest(today)} ${direction} NULLS LAST, ${byName}`
      }
    })

    return {
      list: Effect.fnUntraced(function* (filter: ContactFilter) {
        const now = yield* settings.now
        const where = yield* conditionsOf(filter, now)
        const orderBy = yield* orderOf(filter, now.today)
        if (filter.search === undefined) {
          const isPlain =
            (filter.status ?? "active") === "active" && !filter.include_deleted && where.filter(Boolean).length === 1
          return mapPage(
            yield* store.list(
              { columns: SUMMARY_COLUMNS, where, orderBy, total: isPlain ? everyoneActive : undefined },
              filter
            ),
            summariseContact
          )
        }
        const found = yield* search.contacts(
          store,
          filter.search,
          { where, orderBy: filter.sort_by && orderBy },
          filter
        )
        return mapPage(found, (contact) => ({ ...summariseContact(contact), snippet: contact.snippet }))
      })
    }
  })
}) {}
