import { h, nodesOf } from "./kit/dom.ts"
import { button, iconButton } from "./kit/parts.ts"

/** The line that says what a button did. It stays until it is closed or the next one comes, so Undo is never a race. */
export const createNotice = (onClose: () => void) => {
  const element = h("div", { class: "notice", role: "status" })
  const clear = () => element.replaceChildren()
  const close = () => {
    clear()
    onClose()
  }
  return {
    element,
    clear,
    say: (text: string, { undo, isBad }: { readonly undo?: () => void; readonly isBad?: boolean } = {}) => {
      const buttons = [undo && button({ click: undo }, "Undo"), iconButton("close", "Close", { click: close })]
      element.replaceChildren(h("div", isBad ? "bad" : "", h("p", "", text), nodesOf(buttons)))
    },
    focus: () => element.querySelector("button")?.focus({ preventScroll: true })
  }
}
