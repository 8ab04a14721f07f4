import type { DateOrder } from "../../../formats/dates.ts"
import { CODE_PAGES, READ_AS_WINDOWS_1252 } from "../../../formats/encoding/code-pages.ts"
import { html, type Html } from "../../../formats/html.ts"
import type { ImportOptions, ImportReport } from "../../../services/crm/import/importer.ts"
import type { Upload } from "../../../services/system/accounts/uploads.ts"
import type { FormView } from "../../pages/forms.ts"

/** What the visitor has said about the file. Each form carries it to the next. */
export type Answers = Pick<ImportOptions, "date_order" | "encoding">

const FORMAT_NAMES: Readonly<Record<ImportReport["format"], string>> = {
  vcard: "vCard",
  csv: "CSV",
  xlsx: "an Excel workbook",
  markdown: "a Markdown table",
  ldif: "LDIF",
  monica: "a Monica export",
  mob: "a Mob export",
  "mob-1.0": "an older Mob export"
}

const remarks = (title: string, lines: ReadonlyArray<string>) =>
  lines.length > 0 &&
  html`<h2>${title}</h2>
    <ul class="remarks">
      ${lines.map((line) => html`<li>${line}</li>`)}
    </ul>`

const reportOn = ({ name }: Upload, { format, created, updated, unchanged, skipped, warnings }: ImportReport) =>
  html`<p>
      <strong><bdi>${name}</bdi></strong
      >, read as ${FORMAT_NAMES[format]}. The numbers count contacts.
    </p>
    <dl class="tally">
      ${Object.entries({ New: created, Updated: updated, Unchanged: unchanged }).map(
        ([label, count]) =>
          html`<div>
            <dt>${label}</dt>
            <dd>${count.toLocaleString("en")}</dd>
          </div>`
      )}
    </dl>
    ${remarks(
      "Skipped",
      skipped.map(({ position, reason }) => `Record ${position}: ${reason}`)
    )}
    ${remarks("Worth knowing", warnings)}`

const uploadForm = (step: string, { id }: Upload, csrf: Html, fields: Html) =>
  html`<form method="post" action="/account/import/${step}">
    ${csrf} <input type="hidden" name="upload" value="${id}" /> ${fields}
  </form>`

const cancelForm = (upload: Upload, csrf: Html) =>
  uploadForm("cancel", upload, csrf, html`<button class="plain">Cancel</button>`)

const carried = (answers: Answers) =>
  Object.entries(answers).map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}" />`)

const encodingForm = (upload: Upload, csrf: Html, { date_order, encoding }: Answers, button: Html) =>
  uploadForm(
    "preview",
    upload,
    csrf,
    html`${carried({ date_order })}
      <label for="encoding">The file's encoding</label>
      <select id="encoding" name="encoding">
        ${Object.entries(CODE_PAGES).map(
          ([name, script]) =>
            html`<option value="${name}" ${name === encoding && html`selected`}>${script} (${name})</option>`
        )}
      </select>
      ${button}`
  )

export const encodingPage =
  (upload: Upload, doubt: { problem: string; likeliest?: string }, answers: Answers): FormView =>
  ({ csrf }) => ({
    title: "Which encoding?",
    content: html`<p>${doubt.problem}</p>
      ${encodingForm(upload, csrf, { ...answers, encoding: doubt.likeliest }, html`<button>Preview the import</button>`)}
      ${cancelForm(upload, csrf)}`
  })

const dateOrderChoice = (order: DateOrder, label: string, example: string) =>
  html`<label class="choice">
    <input type="radio" name="date_order" value="${order}" required />
    <span>${label} <span class="hint">03/04/1990 is ${example} 1990.</span></span>
  </label>`

export const dateOrderPage =
  (upload: Upload, doubt: string, { encoding }: Answers): FormView =>
  ({ csrf }) => ({
    title: "Day or month first?",
    content: html`<p>${doubt}</p>
      ${uploadForm(
        "preview",
        upload,
        csrf,
        html`<fieldset>
            <legend>In this file</legend>
            ${dateOrderChoice("dmy", "The day comes first", "3 April")}
            ${dateOrderChoice("mdy", "The month comes first", "4 March")}
          </fieldset>
          ${carried({ encoding })} <button>Preview the import</button>`
      )}
      ${cancelForm(upload, csrf)}`
  })

export const previewPage =
  (upload: Upload, report: ImportReport, answers: Answers): FormView =>
  ({ csrf }) => ({
    title: "Before you import",
    content: html`<p class="message">Nothing is saved yet. This is what would happen.</p>
      ${reportOn(upload, report)}
      ${uploadForm("commit", upload, csrf, html`${carried(answers)} <button>Import</button>`)}
      ${
        (answers.encoding !== undefined || report.warnings.some((warning) => warning.endsWith(READ_AS_WINDOWS_1252))) &&
        encodingForm(
          upload,
          csrf,
          { ...answers, encoding: answers.encoding ?? "windows-1252" },
          html`<button class="plain">Preview again</button>`
        )
      }
      ${cancelForm(upload, csrf)}`
  })

export const importedPage =
  (upload: Upload, report: ImportReport): FormView =>
  ({ csrf }) => ({
    title: "Imported",
    content: html`${reportOn(upload, report)}
      <p><a class="button" href="/account">Back to your account</a></p>
      ${
        report.created > 0 &&
        html`<form method="post" action="/account/import/undo">
          ${csrf} <input type="hidden" name="import_id" value="${report.import_id}" />
          <button class="plain">Undo the import</button>
          <p class="aside hint">
            Undo moves the new contacts to the trash; what was added to others stays. To do it later, ask your assistant
            to undo the import <code>${report.import_id}</code>.
          </p>
        </form>`
      }`
  })
