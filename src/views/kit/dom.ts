/** Every element is made here. Text only ever becomes a text node, so nothing that is stored can be markup. */

export type Child = Node | string | false | undefined | ReadonlyArray<Child>

/** A name that begins with `--` is a CSS variable, and a function listens to the event of its name. */
export type Props = Readonly<Record<string, string | number | boolean | undefined | ((event: Event) => void)>>

const isList = (child: Child): child is ReadonlyArray<Child> => Array.isArray(child)

export const nodesOf = (child: Child): Array<Node | string> =>
  isList(child) ? child.flatMap(nodesOf) : child ? [child] : []

const filled = <Made extends HTMLElement | SVGElement>(element: Made, props: Props | string, children: Child) => {
  for (const [name, value] of Object.entries(typeof props === "string" ? { class: props || undefined } : props)) {
    if (value === undefined || value === false) continue
    if (typeof value === "function") element.addEventListener(name, value)
    else if (name.startsWith("--")) element.style.setProperty(name, String(value))
    else element.setAttribute(name, value === true ? "" : String(value))
  }
  element.append(...nodesOf(children))
  return element
}

/** A string for `props` is the class. */
export const h = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  props: Props | string = "",
  ...children: Array<Child>
) => filled(document.createElement(tag), props, children)

export const svg = (tag: keyof SVGElementTagNameMap, props: Props, ...children: Array<Child>) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), props, children)

/** The user's words, which run in the direction of their own script and leave the words around them in place. */
export const words = (text: string | undefined, className = "") => text && h("bdi", className, text)

/** The parts that there are, with a separator between them. */
export const joined = (separator: string, ...parts: Array<Child>): Array<Child> =>
  parts.filter((part) => nodesOf(part).length > 0).flatMap((part, index) => (index === 0 ? [part] : [separator, part]))
