/** What a message says of each item, and in which order. */
import * as Order from "effect/Order"
import { dayAndMonthOf, weekdayOf } from "../../domain/dates/calendar.ts"
import type { Item } from "../../domain/delivery/message.ts"
import { counted, cut } from "../../domain/text.ts"

export interface Line {
  readonly icon: string
  readonly text: string
  readonly detail?: string
  readonly url?: string
  /** Someone's birthday, today. */
  readonly isFestive?: boolean
}

export interface Section {
  readonly heading: string
  readonly lines: ReadonlyArray<Line>
  /** How many more there are than fit. */
  readonly more: number
}

/** Gmail cuts off a message at about twice as many. */
const MOST_LINES = 50

/** In the order of their importance. An anniversary may be a sad one. */
const ICONS = { birthday: "🎂", anniversary: "🕰️", reminder: "🔔", task: "📝", follow_up: "👋" }
const HEADINGS = ["Today", "In case you missed it", "Coming up", "It has been a while"] as const

const headingOf = ({ type, days_until }: Item) =>
  HEADINGS[type === "follow_up" ? 3 : days_until > 0 ? 2 : days_until < 0 ? 1 : 0]

export const byImportance = Order.combineAll<Item>([
  Order.mapInput(Order.number, (item) => HEADINGS.indexOf(headingOf(item))),
  Order.mapInput(Order.number, ({ days_until }) => Math.max(0, days_until)),
  Order.mapInput(Order.number, ({ type }) => Object.keys(ICONS).indexOf(type)),
  Order.mapInput(Order.string, ({ date, time = "24:00" }) => date + time)
])

/** The user's words on one short line. */
export const brief = (text: string, length = 200): string => {
  const line = text.replace(/[\s\p{Cc}]+/gu, " ").trim()
  return line.length > length ? `${cut(line, length - 1)}…` : line
}

const dayOf = ({ date, days_until }: Item) =>
  ["yesterday", "today", "tomorrow"][days_until + 1] ??
  `on ${Math.abs(days_until) < 7 ? weekdayOf(date) : `${weekdayOf(date)} ${dayAndMonthOf(date)}`}`

const whenOf = (item: Item) =>
  [item.days_until !== 0 && dayOf(item), item.time && `at ${item.time}`].filter(Boolean).join(" ")

const spanOf = (days: number) => {
  const [length, unit] =
    days >= 730 ? [365, "year"] : days >= 60 ? [30, "month"] : days >= 14 ? [7, "week"] : [1, "day"]
  return counted(Math.floor(days / length), unit)
}

/** A birthday without a name is the user's own. */
const birthdayOf = (item: Item, name: string) => {
  const isPast = item.days_until < 0
  if (name === "") return isPast ? "A belated happy birthday to you" : "Happy birthday to you"
  return item.age_turning
    ? `${name} ${isPast ? "turned" : "turns"} ${item.age_turning} ${dayOf(item)}`
    : `${name}'s birthday ${isPast ? "was" : "is"} ${dayOf(item)}`
}

const lineOf = (item: Item): Line => {
  const { type, url, years, gift_ideas = [], days_since_interaction = 0 } = item
  const [icon, title, name] = [ICONS[type], brief(item.title), brief(item.contact_name ?? "", 80)]
  if (type === "follow_up") return { icon, text: name, detail: `Quiet for ${spanOf(days_since_interaction)}` }
  if (type === "birthday") {
    const ideas = gift_ideas.map((idea) => brief(idea, 80)).join(", ")
    return {
      icon,
      text: birthdayOf(item, name),
      detail: ideas && `Gift ideas: ${ideas}`,
      isFestive: item.days_until === 0
    }
  }
  const details = [whenOf(item), years && `${counted(years, "year")} ago`]
  const detail = [...details, !title.includes(name) && name].filter(Boolean).join(" · ")
  return {
    icon,
    text: title,
    detail: whenOf(item) ? detail.replace(/^./, (first) => first.toUpperCase()) : detail,
    url
  }
}

export const andMore = (more: number): string => `And ${more} more. Your assistant can list them.`

export const sectionsOf = (items: ReadonlyArray<Item>): Array<Section> =>
  HEADINGS.flatMap((heading) => {
    const own = items.filter((item) => headingOf(item) === heading).sort(byImportance)
    const lines = own.slice(0, MOST_LINES).map(lineOf)
    return own.length === 0 ? [] : [{ heading, lines, more: own.length - lines.length }]
  })

const headlineOf = (item: Item) => {
  const [title, name] = [brief(item.title, 80), brief(item.contact_name ?? "", 80)]
  if (item.type === "birthday") return birthdayOf(item, name)
  if (item.type === "follow_up") return `Time to catch up with ${name}?`
  const about = title.includes(name) ? title : `${title} (${name})`
  if (item.type === "anniversary")
    return `${about}: ${item.years ? `${counted(item.years, "year")} ago` : "anniversary"} ${dayOf(item)}`
  return `${about} ${whenOf(item)}`.trim()
}

/** The most important thing, and how much else there is. */
export const subjectOf = (items: ReadonlyArray<Item>): string => {
  const [first, ...rest] = items.toSorted(byImportance)
  const headline = first ? headlineOf(first) : ""
  return rest.length === 0 ? headline : `${headline.replace(/\?$/, "")}, and ${rest.length} more`
}
