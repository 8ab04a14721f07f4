import { html } from "../../../formats/html.ts"
import { confirmation, emailField, passwordField, problem } from "../../pages/controls.ts"
import type { FormView } from "../../pages/forms.ts"
import { FORGOTTEN_PASSWORD } from "../../pages/wording.ts"

export const signInPage =
  (notice?: string): FormView =>
  ({ csrf, typed, error }) => ({
    title: "Your account",
    content: html`${confirmation(notice)} ${problem(error)}
      <form method="post" action="/account">
        ${csrf} ${emailField(typed)} ${passwordField()}
        <button>Sign in</button>
      </form>
      <p class="aside hint">New here? Start by <a href="/#connect">connecting an app</a>. ${FORGOTTEN_PASSWORD}</p>`
  })
