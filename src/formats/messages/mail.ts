/** Mail apps drop style sheets or parts of them, so the light look is inline, and only the dark one is a sheet. */
import { html, type Html } from "../html.ts"
import type { Line, Section } from "./lines.ts"

const SANS = "-apple-system,'Segoe UI',Roboto,Arial,sans-serif"
const MUTED = "color:#6a5c4c"
const HEADING = `margin:28px 0 4px;font:600 12px/1.4 ${SANS};letter-spacing:.08em;text-transform:uppercase`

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
    .line {
      border-color: #3d342b !important;
    }
  }
</style>`

const link = (url: string, label: string) =>
  html`<a class="accent" href="${url}" style="display:inline-block;padding:4px 0;color:#a8431b;font-weight:600"
    >${label}</a
  >`

const aside = (content: Html | string) =>
  html`<div class="muted" dir="auto" style="${MUTED};font-size:15px;text-align:left">${content}</div>`

const row = ({ icon, text, detail, url }: Line) =>
  html`<tr>
    <td aria-hidden="true" style="width:36px;padding:10px 0;font-size:20px;line-height:1.25;vertical-align:top">
      ${icon}
    </td>
    <td class="line" style="padding:10px 0;border-bottom:1px solid #e4d8c4">
      <div dir="auto" style="font-size:17px;font-weight:600;text-align:left">${text}</div>
      ${detail && aside(detail)} ${url && aside(link(url, "Done or snooze"))}
    </td>
  </tr>`

export const sectionMarkup = ({ heading, lines, more }: Section): Html =>
  html`<h2 class="accent" style="${HEADING};color:#a8431b">${heading}</h2>
    <table role="presentation" cellspacing="0" style="width:100%;table-layout:fixed;color:inherit">
      ${lines.map(row)}
    </table>
    ${more > 0 && html`<p class="muted" style="${MUTED}">And ${more} more.</p>`}`

export const linkMarkup = (url: string, label: string): Html => html`<p style="font-size:17px">${link(url, label)}</p>`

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
          style="max-width:520px;margin:0 auto;padding:28px 20px;font:16px/1.45 ${SANS};overflow-wrap:anywhere"
        >
          ${dateline && aside(dateline)}
          <h1 style="margin:2px 0 0;font:600 28px/1.2 'Iowan Old Style',Charter,Georgia,serif">${heading}</h1>
          ${content}
          <p class="muted" style="margin:32px 0 0;${MUTED};font-size:13px">${footer}</p>
        </div>
      </body>
    </html>`.markup.replace(/\n\s+/g, "\n")

export const footerMarkup = (accountUrl: string): Html =>
  html`From Mob. <a class="muted" href="${accountUrl}" style="${MUTED}">Change or stop these messages</a>.`
