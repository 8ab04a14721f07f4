/** Each message that Mob sends, as a title, plain text and HTML. */
import { dayAndMonthOf, weekdayOf } from "../../domain/dates/calendar.ts"
import { type Moment, timeAt } from "../../domain/dates/zones.ts"
import type { Item, Words } from "../../domain/delivery/message.ts"
import { html } from "../html.ts"
import { brief, type Section, sectionsOf, subjectOf } from "./lines.ts"
import { footerMarkup, linkMarkup, mailMarkup, sectionMarkup } from "./mail.ts"

interface Occasion {
  readonly type: "digest" | "reminder"
  readonly now: Moment
  readonly accountUrl: string
}

const greetingAt = ({ millis, timezone }: Moment) => {
  const time = timeAt(millis, timezone)
  return time < "12:00" ? "Good morning" : time < "18:00" ? "Good afternoon" : "Good evening"
}

const plainSection = ({ heading, lines, more }: Section, hasLinks: boolean) =>
  [
    heading,
    ...lines.flatMap(({ icon, text, detail, url }) => [
      `${icon} ${text}${detail ? ` (${detail})` : ""}`,
      ...(hasLinks && url ? [`Done or snooze: ${url}`] : [])
    ]),
    ...(more > 0 ? [`And ${more} more.`] : [])
  ].join("\n")

/** Mail has room for the links. A push has buttons instead. */
export const plainText = (items: ReadonlyArray<Item>, hasLinks: boolean): string =>
  sectionsOf(items)
    .map((section) => plainSection(section, hasLinks))
    .join("\n\n")

export const writeNews = (items: ReadonlyArray<Item>, { type, now, accountUrl }: Occasion): Words => {
  const sections = sectionsOf(items)
  const [, ...others] = sections.flatMap(({ lines }) => lines.map(({ text }) => text))
  return {
    title: subjectOf(items),
    text: plainText(items, false),
    html: mailMarkup({
      preview: brief(others.join(" · "), 140),
      dateline: `${weekdayOf(now.today)} ${dayAndMonthOf(now.today)}`,
      heading: type === "digest" ? greetingAt(now) : "A reminder",
      content: html`${sections.map(sectionMarkup)}`,
      footer: footerMarkup(accountUrl)
    })
  }
}

const letter = (title: string, body: string, footer: string, link?: { url: string; label: string }): Words => ({
  title,
  text: [body, ...(link ? [`${link.label}: ${link.url}`] : []), footer].join("\n\n"),
  html: mailMarkup({
    heading: title,
    content: html`<p>${body}</p>
      ${link && linkMarkup(link.url, link.label)}`,
    footer
  })
})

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
