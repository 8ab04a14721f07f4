/** Draws one view at a time, and carries out what its buttons ask. */
import { h } from "./kit/dom.ts"
import { createNotice } from "./notice.ts"
import { failed, type Reply } from "./replies.ts"
import type { Host, Place, Scene, View } from "./scene.ts"
import { drawTrouble } from "./trouble.ts"

/** Thumbnails that are still being made are asked for again, this often and at most so many times. */
const LATE_FACES = { millis: 2500, tries: 8 }

const isPlainClick = (event: Event) =>
  !(event instanceof MouseEvent && (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey))

const linkTo =
  ({ go, urlOf }: Host, mayRead: Scene["mayRead"]): Scene["link"] =>
  (place, props, ...content) => {
    if (!mayRead(place.tool)) return h("span", props, content)
    const click = (event: Event) => {
      if (urlOf && !isPlainClick(event)) return
      event.preventDefault()
      go(place)
    }
    return urlOf
      ? h("a", { ...props, href: urlOf(place), draggable: "false", click }, content)
      : h("button", { ...props, class: `link ${String(props.class ?? "")}`, type: "button", click }, content)
  }

export const createStage = (host: Host, views: ReadonlyArray<View>) => {
  const element = h("div", "stage")
  const focusTitle = () => element.querySelector("h1")?.focus({ preventScroll: true })
  const notice = createNotice(focusTitle)
  /** An answer for any other place has come too late. */
  let wanted: Place | undefined
  let drawnFrom: Reply | undefined
  let isActing = false
  let awaitingFaces: number | undefined

  // The second half of a double click, or a key that is held, would press whichever button has taken the first's place.
  let isEcho = false
  addEventListener("mousedown", ({ detail }) => (isEcho = detail > 1), { capture: true })
  addEventListener("keydown", ({ repeat }) => (isEcho = repeat), { capture: true })
  addEventListener("click", () => setTimeout(() => (isEcho = false)), { capture: true })

  const draw = (place: Place, { body, failure, extras }: Reply) => {
    const mayRead = (tool: string) => extras?.tools.includes(tool) ?? true
    const scene: Scene = {
      ...host,
      place,
      extras,
      mayRead,
      mayWrite: (tool) => mayRead(tool) && !extras?.isReadOnly,
      link: linkTo(host, mayRead),
      act: (change, news) => void act(change, news, mayRead("change_manage")),
      warn: (message) => notice.say(message, { isBad: true })
    }
    const drawn = failure ? undefined : views.find(({ tool }) => tool === place.tool)?.draw(body, scene)
    const focused = element.querySelector(":focus")?.id
    element.replaceChildren(
      drawn ?? drawTrouble(failure ?? { message: "This view cannot show that answer." }, scene, () => void show(place))
    )
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true })
  }

  /** Says whether the place is still the one that is wanted. */
  const show = async (place: Place, known?: Reply) => {
    wanted = place
    element.ariaBusy = "true"
    const reply = known ?? (await host.call(place.tool, place.args))
    if (wanted !== place) return false
    element.ariaBusy = null
    drawnFrom = reply
    draw(place, reply)
    awaitFaces(LATE_FACES.tries)
    return true
  }

  const awaitFaces = (tries: number) => {
    clearTimeout(awaitingFaces)
    const shown = drawnFrom
    if (tries === 0 || !Object.values(shown?.extras?.faces ?? {}).includes(null)) return
    const askAgain = () => refresh().then(() => drawnFrom === shown && awaitFaces(tries - 1))
    awaitingFaces = setTimeout(() => void askAgain(), LATE_FACES.millis)
  }

  /** Draws again only if something has changed, so that a map stays where it was moved to. */
  const refresh = async () => {
    const [place, before] = [wanted, drawnFrom]
    const reply = place && (await host.call(place.tool, place.args))
    if (!reply || reply.failure || wanted !== place || drawnFrom !== before) return
    if (JSON.stringify(reply) !== JSON.stringify(before)) await show(place, reply)
  }

  const act = async (change: () => Promise<Reply>, news: string, mayUndo: boolean) => {
    if (isActing || isEcho) return
    isActing = true
    element.ariaBusy = "true"
    const { body, failure } = await change().catch(() => failed("That did not work."))
    // A refusal often means that the view is out of date.
    await (wanted && !failure ? show(wanted) : refresh())
    element.ariaBusy = null
    isActing = false
    const id = body.change_id
    const undo = () => void act(() => host.call("change_manage", { action: "undo", id }), `Undone: ${news}`, false)
    if (failure) notice.say(failure.message, { isBad: true })
    else {
      notice.say(news, { undo: mayUndo && id !== undefined ? undo : undefined })
      host.onChange?.(news)
    }
    // The button that was pressed has gone with its row.
    if (document.activeElement === document.body) notice.focus()
  }

  return { element, notice, show, refresh, focusTitle, link: linkTo(host, () => true) }
}
