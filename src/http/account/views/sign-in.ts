import { html } from "../../../formats/html.ts"
import type { ServerOptions } from "../../../services/system/config.ts"
import { confirmation, emailField, forgottenPassword, passwordField, problem } from "../../pages/controls.ts"
import type { FormView } from "../../pages/forms.ts"

export const signInPage =
  (config: ServerOptions, notice?: string): FormView =>
  ({ csrf, typed, error }) => ({
    title: typed.has("next") ? "Your people" : "Your account",
    content: html`${confirmation(notice)} ${problem(error)}
      <form method="post" action="/account">
        ${csrf} ${typed.has("next") && html`<input type="hidden" name="next" value="${typed.get("next")}" />`}
        ${emailField(typed)} ${passwordField()}
        <button>Sign in</button>
      </form>
      <p class="aside hint">
        New here? Start by <a href="/#connect">connecting an app</a>. ${forgottenPassword(config)}
      </p>`
  })
