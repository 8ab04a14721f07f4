import * as Effect from "effect/Effect"
import { addDays } from "../../../domain/dates/calendar.ts"
import { daysBefore, type Moment } from "../../../domain/dates/zones.ts"
import { InvalidInput } from "../../../domain/errors.ts"
import { Contact, summariseContact } from "../../../domain/records/contact.ts"
import { mapPage, type Page } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { FormerDetails } from "../records/former-details.ts"
import { relativeFinder } from "../people/relatives.ts"
import { RelationshipTypes } from "../records/relationship-types.ts"
import { LIVE_REMINDER, UPCOMING_REMINDER_DAYS } from "../records/reminders.ts"
import { Settings } from "../records/settings.ts"
import { Tags } from "../records/tags.ts"
import { ListSearch } from "../search/list-search.ts"
import { storeOf } from "../store/store.ts"
import { totalsIn } from "../store/totals.ts"
import { Birthdays } from "./birthdays.ts"
import { extrasReader } from "./contact-extras.ts"
import { ageCondition, IS_KNOWN } from "./contact-facts.ts"
import type { ContactFilter } from "./contact-filter.ts"

/** What a row needs. Reading a contact's other columns would take longer than finding the page. */
const SUMMARY_COLUMNS = `id, first_name, middle_name, last_name, name_suffix, nickname, company, job_title, birthday, birthday_calendar,
  status, is_favorite, is_me, deceased_date, met_through_contact_id, created_at, updated_at, deleted_at`

const isSearch = ({ search, any_of }: ContactFilter) => search !== undefined || any_of !== undefined

/** Whoever is searched for or named is wanted, whatever their status. */
const statusIn = (filter: ContactFilter) => filter.status ?? (isSearch(filter) || filter.contact_ids ? "all" : "active")

export class ContactList extends Effect.Service<ContactList>()("ContactList", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const { kept, sumOf } = totalsIn(yield* CrmDatabase)
    const store = yield* storeOf(Contact)
    const settings = yield* Settings
    const tags = yield* Tags
    const formerDetails = yield* FormerDetails
    const birthdays = yield* Birthdays
    const relationshipTypes = yield* RelationshipTypes
    const relatives = yield* relativeFinder
    const search = yield* ListSearch
    const aged = yield* ageCondition
    const readExtras = yield* extrasReader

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

    const remindersFor = ({ reminder }: ContactFilter, today: string) => [
      LIVE_REMINDER,
      reminder === "overdue"
        ? sql`r.reminder_date < ${today}`
        : sql`r.reminder_date BETWEEN ${today} AND ${addDays(today, UPCOMING_REMINDER_DAYS)}`
    ]

    const conditionsOf = Effect.fnUntraced(function* (filter: ContactFilter, now: Moment) {
      const { company, location, birthday_within_days, not_contacted_days } = filter
      const status = statusIn(filter)
      return [
        status !== "all" && store.having("status", status),
        store.having("is_favorite", filter.is_favorite),
        store.having("met_through_contact_id", filter.met_through),
        filter.contact_ids && sql`r.id IN ${sql.in(filter.contact_ids)}`,
        ...(filter.having ?? []).map((fact) => IS_KNOWN[fact]),
        ...(filter.missing ?? []).map((fact) => `NOT ${IS_KNOWN[fact]}`),
        yield* aged(filter, now.today),
        filter.tags && tags.onContact("r.id", filter.tags),
        company && store.hasPhrase("r.company_key", company),
        location &&
          sql`r.id IN (SELECT contact_id FROM addresses WHERE deleted_at IS NULL AND ${store.hasPhrase("place_key", location)})`,
        filter.formerly && formerDetails.onContact(filter.formerly),
        yield* related(filter),
        birthday_within_days !== undefined && (yield* birthdays.within(now.today, birthday_within_days)),
        not_contacted_days !== undefined &&
          sql`r.is_me = 0 AND coalesce(r.last_interaction_at, '') < ${daysBefore(now, not_contacted_days)}`,
        filter.reminder &&
          sql`r.id IN (SELECT r.contact_id FROM reminders r WHERE ${sql.and(remindersFor(filter, now.today))})`
      ]
    })

    const orderOf = Effect.fnUntraced(function* ({ sort_by, sort_order }: ContactFilter, today: string) {
      const isMostFirst = sort_by === "last_interaction" || sort_by === "created_at" || sort_by === "interactions"
      const direction = sql.literal(sort_order ?? (isMostFirst ? "desc" : "asc"))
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
        case "interactions":
          return sql`r.interaction_count ${direction}, r.sort_name, r.id`
        case "upcoming_birthday":
          return sql`${yield* birthdays.soonest(today)} ${direction} NULLS LAST, ${byName}`
      }
    })

    const find = Effect.fnUntraced(function* (filter: ContactFilter, now: Moment) {
      const where = yield* conditionsOf(filter, now)
      const orderBy = yield* orderOf(filter, now.today)
      if (isSearch(filter)) {
        const wanted = { query: filter.search, any_of: filter.any_of }
        return yield* search.contacts(store, wanted, { where, orderBy: filter.sort_by && orderBy }, filter)
      }
      const status = statusIn(filter)
      const isPlain = status !== "all" && !filter.include_deleted && where.filter(Boolean).length === 1
      const total = isPlain ? sumOf(kept("contact", status)) : undefined
      return yield* store.list({ columns: SUMMARY_COLUMNS, where, orderBy, total }, filter)
    })

    return {
      list: Effect.fnUntraced(function* (filter: ContactFilter) {
        const now = yield* settings.now
        const page: Page<Contact & { readonly snippet?: string }> = yield* find(filter, now)
        const { today } = now
        const extrasOf = yield* readExtras({
          contacts: page.data,
          filter,
          today,
          reminders: remindersFor(filter, today)
        })
        return mapPage(page, (contact) => ({
          ...summariseContact(contact),
          ...extrasOf(contact),
          snippet: contact.snippet
        }))
      })
    }
  })
}) {}
