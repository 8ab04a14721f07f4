/** Each message that Mob sends, as a title, plain text and HTML. */
import { dayAndMonthOf, weekdayOf } from "../../domain/dates/calendar.ts"
import { type Moment, timeAt } from "../../domain/dates/zones.ts"
import type { Item, Words } from "../../domain/delivery/message.ts"
import { html } from "../html.ts"
import { andMore, brief, type Section, sectionsOf, subjectOf } from "./lines.ts"
import { buttonMarkup, footerMarkup, loneMarkup, mailMarkup, sectionMarkup } from "./mail.ts"

interface Occasion {
  readonly type: "digest" | "reminder"
  readonly now: Moment
  /** The id of the user's own card. They are not told their own name. */
  readonly me?: string
  readonly accountUrl: string
}

const greetingAt = ({ millis, timezone }: Moment) => {
  const time = timeAt(millis, timezone)
  return time < "12:00" ? "Good morning" : time < "18:00" ? "Good afternoon" : "Good evening"
}

const plainSection = ({ heading, lines, more }: Section, isAlone: boolean, hasLinks: boolean) =>
  [
    ...(isAlone ? [] : [heading]),
    ...lines.flatMap(({ icon, text, detail, url }) => [
      `${icon} ${text}${detail ? ` · ${detail}` : ""}`,
      ...(hasLinks && url ? [`Done or snooze: ${url}`] : [])
    ]),
    ...(more > 0 ? [andMore(more)] : [])
  ].join("\n")

const plainText = (sections: ReadonlyArray<Section>, hasLinks: boolean) =>
  sections.map((section) => plainSection(section, sections.length === 1, hasLinks)).join("\n\n")

export const writeNews = (all: ReadonlyArray<Item>, { type, now, me, accountUrl }: Occasion): Words => {
  const items = all.map((item) => (item.contact_id === me ? { ...item, contact_name: undefined } : item))
  const sections = sectionsOf(items)
  const [first, ...others] = sections.flatMap(({ lines }) => lines)
  const lone = type === "reminder" && others.length === 0 ? first : undefined
  return {
    title: subjectOf(items),
    text: plainText(sections, false),
    mail: {
      text: `${plainText(sections, true)}\n\nFrom Mob. Change or stop these messages: ${accountUrl}`,
      html: mailMarkup({
        preview: brief(others.map(({ text }) => text).join(" · ") || (first?.detail ?? ""), 140),
        dateline: `${weekdayOf(now.today)} ${dayAndMonthOf(now.today)}`,
        heading: lone?.text ?? greetingAt(now),
        content: lone ? loneMarkup(lone) : html`${sections.map(sectionMarkup)}`,
        footer: footerMarkup(accountUrl)
      })
    }
  }
}

const letter = (title: string, body: string, footer: string, link?: { url: string; label: string }): Words => {
  const text = [body, ...(link ? [`${link.label}: ${link.url}`] : []), footer].join("\n\n")
  const content = html`<p>${body}</p>
    ${link && buttonMarkup(link.url, link.label)}`
  return { title, text, mail: { text, html: mailMarkup({ heading: title, content, footer }) } }
}

export const TEST_LETTER = letter(
  "Mob can reach you here",
  "Birthdays and reminders will arrive like this.",
  "On a day with nothing to tell, Mob sends nothing."
)

/** It may go to a stranger, so it carries no words that the account's owner chose. */
export const confirmationLetter = (url: string): Words =>
  letter(
    "Confirm your address for Mob",
    "Someone asked Mob, a personal CRM, to send their reminders to this address.",
    "If that was not you, ignore this. No reminder will come.",
    { url, label: "Confirm this address" }
  )

export const resetLetter = (url: string): Words =>
  letter(
    "Reset your Mob password",
    "This link works once, for an hour.",
    "If you did not ask for it, ignore this. Your password stays as it is.",
    { url, label: "Choose a new password" }
  )
