/** What the lists of apps, channels and devices share. */
import { type Html, html } from "../../../formats/html.ts"

/** Makes a form that posts to a path under /account. */
export type Form = (path: string, fields: Html) => Html

/** Gives the function that shows an instant on the clocks of this zone. */
export const timesIn = (timeZone: string) => {
  const clock = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short", timeZone })
  return (instant: string) => html`<time datetime="${instant}">${clock.format(new Date(instant))}</time>`
}
