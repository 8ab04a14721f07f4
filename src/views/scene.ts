/** What stands between a view and the two places where it is shown. */
import type { Extras, Results } from "../domain/views.ts"
import type { Child, Props } from "./kit/dom.ts"
import { isResultOf, type Json, type Reply } from "./replies.ts"

/** A view's address: the call whose result it draws. */
export interface Place {
  readonly tool: keyof Results
  readonly args: Json
}

/** A chat app, or /people. */
export interface Host {
  /** It never rejects: a failure is a reply. */
  readonly call: (tool: string, args: Json) => Promise<Reply>
  readonly go: (place: Place) => void
  /** Where places have URLs, links are real ones. */
  readonly urlOf?: (place: Place) => string
  /** Where a page cannot follow a link by itself. */
  readonly openLink?: (url: string) => void
  readonly putPhoto?: (contactId: string, file: File) => Promise<Reply>
  /** Hears what the user has just done. */
  readonly onChange?: (news: string) => void
}

export interface Scene extends Host {
  readonly place: Place
  readonly extras?: Extras
  readonly mayRead: (tool: string) => boolean
  readonly mayWrite: (tool: string) => boolean
  /** Leads to another place, if its tool is on offer. */
  readonly link: (place: Place, props: Props, ...content: Array<Child>) => HTMLElement
  /** Makes a change, draws the view again, and gives the news with an Undo. */
  readonly act: (change: () => Promise<Reply>, news: string) => void
  readonly warn: (message: string) => void
}

export interface View {
  readonly tool: keyof Results
  /** Nothing, if the result is not this view's. */
  readonly draw: (body: Json, scene: Scene) => HTMLElement | undefined
}

export const defineView = <Tool extends keyof Results>(
  tool: Tool,
  draw: (result: Results[Tool], scene: Scene) => HTMLElement
): View => ({ tool, draw: (body, scene) => (isResultOf(tool, body) ? draw(body, scene) : undefined) })
