/** The link's key is the only proof, and no cookie plays a part, so its form needs no CSRF token. */
import * as Effect from "effect/Effect"
import { dayAndMonthOf, weekdayOf } from "../../domain/dates/calendar.ts"
import type { Conflict } from "../../domain/errors.ts"
import { timeOn } from "../../domain/records/reminder.ts"
import { html } from "../../formats/html.ts"
import { Author } from "../../services/crm/history/author.ts"
import { answerTurn, openTurn, type Turn } from "../../services/crm/records/reminder-turns.ts"
import { Transactions } from "../../services/crm/store/transactions.ts"
import { Links } from "../../services/system/delivery/links.ts"
import { Sessions } from "../../services/system/sessions/sessions.ts"
import { ensureWritable } from "../account/crm.ts"
import { readForm } from "../body.ts"
import { confirmation } from "../pages/controls.ts"
import { type Page, pageResponse } from "../pages/page.ts"
import { linkKey } from "./key.ts"

const REMINDER_PAGE = { id: "reminder", name: "A reminder's page" }

const when = (date: string, time?: string) => `${weekdayOf(date)} ${dayAndMonthOf(date)}${time ? ` at ${time}` : ""}`

const snoozeButtons = (snoozes: Turn["snoozes"]) =>
  html`<div class="divided">
    <fieldset>
      <legend>Or snooze it</legend>
      <div class="row">
        ${snoozes.map(({ name, label }) => html`<button class="plain" name="choice" value="${name}">${label}</button>`)}
      </div>
    </fieldset>
  </div>`

const turnPage = ({ reminder, date, person, snoozes }: Turn, key: string): Page => ({
  title: reminder.title,
  content: html`<p class="hint">${person && html`<bdi>${person}</bdi> · `}${when(date, timeOn(reminder, date))}</p>
    <form method="post" action="/reminder?key=${key}">
      <button name="choice" value="done">Done</button>
      ${snoozes.length > 0 && snoozeButtons(snoozes)}
    </form>`
})

const nothingToDo = (failure: Conflict) =>
  Effect.succeed(pageResponse({ title: "Nothing to do", content: html`<p>${failure.message}</p>` }, failure))

const linkedTurn = Effect.gen(function* () {
  const key = yield* linkKey
  const { channel, about } = yield* (yield* Links).open("reminder", key)
  const [id = "", date = ""] = about
  return { key, accountId: channel.account_id, id, date }
})

/** It changes nothing, since mail scanners follow links. */
export const show = Effect.gen(function* () {
  const { key, accountId, id, date } = yield* linkedTurn
  const turn = yield* (yield* Sessions).use(
    accountId,
    Effect.flatMap(Transactions, ({ read }) => read(openTurn(id, date)))
  )
  return pageResponse(turnPage(turn, key))
}).pipe(Effect.catchTag("Conflict", nothingToDo))

export const answer = Effect.gen(function* () {
  const { accountId, id, date } = yield* linkedTurn
  const choice = (yield* readForm).get("choice") ?? ""
  yield* ensureWritable
  const answering = Effect.flatMap(Transactions, ({ write }) => write(answerTurn(id, date, choice)))
  const after = yield* (yield* Sessions).use(accountId, Effect.provideService(answering, Author, REMINDER_PAGE))
  const next = when(after.reminder_date, after.time)
  const news =
    choice !== "done"
      ? `Snoozed until ${next}.`
      : after.status === "completed"
        ? "Done."
        : `Done. The next is on ${next}.`
  return pageResponse({ title: after.title, content: html`${confirmation(news)}` })
}).pipe(Effect.catchTag("Conflict", nothingToDo))
