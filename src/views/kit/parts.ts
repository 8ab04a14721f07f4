/** The small parts that the views share. */
import type { Paged, PersonRow } from "../../domain/views.ts"
import type { Scene } from "../scene.ts"
import { type Child, h, joined, nodesOf, type Props, words } from "./dom.ts"
import { icon, type IconName } from "./icons.ts"

export const counted = (count: number, one: string, many = `${one}s`) =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`

export const capitalised = (text: string) => text.replace(/^./, (letter) => letter.toUpperCase())

export const button = (props: Props, ...label: Array<Child>) =>
  h("button", { type: "button", class: "plain small", ...props }, label)

export const iconButton = (name: IconName, label: string, props: Props) =>
  button({ class: "plain round", "aria-label": label, title: label, ...props }, icon(name))

export const chip = (className: string, ...content: Array<Child>) => h("li", `chip ${className}`, content)

/** A view's title, which takes the focus when the view is opened. */
export const title = (className: string, ...content: Array<Child>) =>
  h("h1", { class: className, tabindex: -1 }, content)

export const heading = (name: Child, about: Child, ...controls: Array<Child>) =>
  h("div", "heading", h("div", "", title("clamped", name), h("p", "hint", about)), controls)

/** Nothing, if it has no content. */
export const section = (name: string, ...content: Array<Child>) =>
  nodesOf(content).length > 0 && h("section", "part", h("h2", "", name), content)

/** Nothing, if it has no items. */
export const list = (className: string, ...items: Array<Child>) =>
  nodesOf(items).length > 0 && h("ul", className, items)

/** A line of text above a quieter one. */
export const twoLines = (first: Child, second: Child) =>
  h("span", "lines", h("span", "first", first), nodesOf(second).length > 0 && h("span", "second", second))

/** An empty view, with something that the user could say to fill it. */
export const nothing = (news: string, advice: Child, example?: string) =>
  h("div", "nothing", h("h2", "", news), h("p", "hint", advice), example && h("p", "example", example))

export const workOf = ({ job_title, company }: PersonRow) => joined(" at ", words(job_title), words(company))

export const pager = ({ page, per_page, total }: Paged<unknown>, { place, go }: Scene) => {
  const last = Math.ceil(total / per_page)
  const step = (label: string, to: number) =>
    button(
      { disabled: to < 1 || to > Math.max(last, 1), click: () => go({ ...place, args: { ...place.args, page: to } }) },
      label
    )
  return (
    (last > 1 || page > 1) &&
    h(
      "nav",
      { class: "pager", "aria-label": "Pages" },
      step("Previous", Math.min(page - 1, Math.max(last, 1))),
      h("span", "hint", `Page ${page} of ${Math.max(last, 1).toLocaleString("en")}`),
      step("Next", page + 1)
    )
  )
}
