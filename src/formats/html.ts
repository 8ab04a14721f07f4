/** Markup that is safe to send. Anything else that is put into `html` stays text. */
export class Html {
  constructor(readonly markup: string) {}
}

type Content = Html | string | number | undefined | null | false | ReadonlyArray<Content>

const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)

const render = (content: Content): string => {
  if (content instanceof Html) return content.markup
  if (content === undefined || content === null || content === false) return ""
  return typeof content === "object" ? content.map(render).join("") : escapeHtml(String(content))
}

export const html = (markup: TemplateStringsArray, ...contents: ReadonlyArray<Content>): Html =>
  new Html(markup.reduce((page, next, index) => page + render(contents[index - 1]) + next))
