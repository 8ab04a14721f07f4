/** Mail apps drop style sheets or parts of them, so the light look is inline, and only the dark one is a sheet. */
import { html, type Html } from "../html.ts"
import { andMore, type Line, type Section } from "./lines.ts"

const SANS = "-apple-system,'Segoe UI',Roboto,Arial,sans-serif"
const MUTED = "color:#6a5c4c"
const SERIF = "'Iowan Old Style',Charter,Georgia,serif"
const HEADING = `margin:26px 2px 8px;font:600 12px/1.4 ${SANS};letter-spacing:.08em;text-transform:uppercase`
const CARD = "width:100%;table-layout:fixed;color:inherit;border-radius:14px"
const PILL = "display:inline-block;border-radius:99px;font-weight:600;text-decoration:none"

const DARK = html`<style>
  @media (prefers-color-scheme: dark) {
    .page {
      background: #191512 !important;
      color: #f3eadc !important;
    }
    .muted {
      color: #b9aa96 !important;
    }
    .accent {
      color: #f0966a !important;
    }
    .card {
      background: #251f1a !important;
      border-color: #3d342b !important;
    }
    .festive {
      background: #3a2317 !important;
      border-color: #6b3d25 !important;
    }
    .line {
      border-color: #3d342b !important;
    }
    .pill {
      border-color: #8a5a41 !important;
    }
    .button {
      background: #f0966a !important;
      color: #2a1508 !important;
    }
  }
</style>`

const aside = (content: string) =>
  html`<div class="muted" dir="auto" style="${MUTED};font-size:15px;text-align:left">${content}</div>`

const pill = (url: string) =>
  html`<a
    class="accent pill"
    href="${url}"
    style="${PILL};margin-top:8px;padding:6px 14px;border:1px solid #dbb59f;color:#a8431b;font-size:14px"
    >Done or snooze</a
  >`

const row = ({ icon, text, detail, url, isFestive }: Line, place: number) => {
  const cell = `vertical-align:top;${place > 0 ? "border-top:1px solid #eadfcd" : ""}`
  return html`<tr>
    <td
      class="line"
      aria-hidden="true"
      style="${cell};width:34px;padding:14px 0 14px 14px;font-size:20px;line-height:1.2"
    >
      ${icon}
    </td>
    <td class="line" style="${cell};padding:14px 14px 14px 0">
      <div dir="auto" style="font:600 ${isFestive ? `20px/1.25 ${SERIF}` : `17px/1.35 ${SANS}`};text-align:left">
        ${text}
      </div>
      ${detail && aside(detail)} ${url && pill(url)}
    </td>
  </tr>`
}

const card = (lines: ReadonlyArray<Line>, name: string, colours: string) =>
  lines.length > 0 &&
  html`<table class="${name}" role="presentation" cellspacing="0" style="${CARD};margin-top:10px;${colours}">
    ${lines.map(row)}
  </table>`

export const sectionMarkup = ({ heading, lines, more }: Section): Html => {
  const festive = lines.filter(({ isFestive }) => isFestive)
  const plain = lines.filter(({ isFestive }) => !isFestive)
  return html`<h2 class="accent" style="${HEADING};color:#a8431b">${heading}</h2>
    ${card(festive, "festive", "background:#fde9d5;border:1px solid #f1cdab")}
    ${card(plain, "card", "background:#fffdf9;border:1px solid #eadfcd")}
    ${more > 0 && html`<p class="muted" style="${MUTED}">${andMore(more)}</p>`}`
}

export const buttonMarkup = (url: string, label: string): Html =>
  html`<p style="margin:24px 0 0">
    <a class="button" href="${url}" style="${PILL};padding:12px 24px;background:#a8431b;color:#fff">${label}</a>
  </p>`

/** What goes under the title of a reminder that comes by itself. */
export const loneMarkup = ({ detail, url }: Line): Html =>
  html`<p dir="auto" style="margin:8px 0 0;font-size:17px;text-align:left">${detail}</p>
    ${url && buttonMarkup(url, "Done or snooze")}`

interface Mail {
  /** What an inbox shows after the subject. */
  readonly preview?: string
  readonly dateline?: string
  readonly heading: string
  readonly content: Html
  readonly footer: Html | string
}

/** It loads nothing from anywhere, so opening it tells nobody. */
export const mailMarkup = ({ preview, dateline, heading, content, footer }: Mail): string =>
  html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <title>${heading}</title>
        ${DARK}
      </head>
      <body class="page" style="margin:0;background:#faf5ec;color:#2a2119">
        <div style="display:none">${preview}</div>
        <div
          role="main"
          style="max-width:520px;margin:0 auto;padding:28px 16px;font:16px/1.45 ${SANS};overflow-wrap:anywhere"
        >
          ${dateline && aside(dateline)}
          <h1 dir="auto" style="margin:2px 0 0;font:600 28px/1.2 ${SERIF};text-align:left">${heading}</h1>
          ${content}
          <p class="muted" style="margin:32px 0 0;${MUTED};font-size:13px">${footer}</p>
        </div>
      </body>
    </html>`.markup.replace(/\n\s+/g, "\n")

export const footerMarkup = (accountUrl: string): Html =>
  html`From Mob. <a class="muted" href="${accountUrl}" style="${MUTED}">Change or stop these messages</a>.`
