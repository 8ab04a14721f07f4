/** The totals that upkeep keeps, each by a key that sorts. They are true once the journal's edits have been followed. */
import type { Fragment } from "@effect/sql/Statement"
import * as Effect from "effect/Effect"
import type { Database } from "../../database.ts"

/** SQL about a contact `r` outside the trash. They count once under `key`, or once for each row of `from`, unless it is null. */
interface Tally {
  readonly key: string
  readonly from?: string
}

const BIRTHDAY = "CASE WHEN r.status <> 'deceased' THEN r.birthday_month_day END"
const NOTIFICATIONS = "notifications n WHERE n.contact_id = r.id"
const DATE_LENGTH = "length(r.birthday_month_day) + 5"

const tallies = {
  contact: { key: "r.status" },
  birthday: { key: BIRTHDAY },
  /** By the day in UTC on which the silence began, of those who have no cadence of their own. */
  silence: { key: "CASE WHEN r.lapses_at IS NULL THEN substr(r.quiet_since, 1, 10) END" },
  tag: { key: "l.tag_id", from: "contact_tags l WHERE l.contact_id = r.id" },
  notification: {
    key: "CASE n.is_read WHEN 1 THEN 'read' ELSE 'unread' END",
    from: `${NOTIFICATIONS} AND n.deleted_at IS NULL`
  },
  /** The notifications of the birthday that they have now. The occurrence `2027-03-14/3` has the key `/3 2027-03-14`. */
  birthday_notice: {
    key: `substr(n.occurrence, ${DATE_LENGTH} + 1) || ' ' || substr(n.occurrence, 1, ${DATE_LENGTH})`,
    from: `${NOTIFICATIONS} AND n.source_type = 'birthday' AND n.source_id = r.id
      AND n.occurrence LIKE '____-' || ${BIRTHDAY} || '%' AND n.occurrence NOT LIKE '%\n%'`
  }
}
export const TALLIES: Readonly<Record<keyof typeof tallies, Tally>> = tallies

export const totalsIn = ({ sql, first }: Database) => ({
  /** SQL for the total under every key, under one, or under those from one to another. */
  kept: (tally: keyof typeof TALLIES, from?: string | Fragment, to = from) => sql`(
    SELECT coalesce(sum(count), 0) FROM totals WHERE mark BETWEEN ${`${tally} `} || ${from ?? ""} AND ${`${tally} `} || ${to ?? "~"})`,

  /** Adds up such totals, and any other SQL for a number, in one statement. */
  sumOf: (...numbers: ReadonlyArray<Fragment>) =>
    Effect.map(
      first(sql<{ total: number }>`SELECT ${sql.join(" + ", false, "0")(numbers)} AS total`),
      (row) => row?.total ?? 0
    )
})
