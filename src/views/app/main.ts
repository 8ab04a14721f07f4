/** A view as an MCP App: it draws the result that the host hands it, and calls tools through the host. */
import { VIEWS } from "../catalog.ts"
import { h } from "../kit/dom.ts"
import { icon } from "../kit/icons.ts"
import { button } from "../kit/parts.ts"
import { EXTRAS_KEY, failed, type Json, jsonIn, type Reply, replyFrom } from "../replies.ts"
import type { Place } from "../scene.ts"
import { createStage } from "../stage.ts"
import { connectBridge } from "./bridge.ts"
import { followHost } from "./theme.ts"

const PROTOCOL_VERSION = "2026-01-26"

const { tool } = Object.entries(VIEWS).find(([name]) => name === document.body.dataset.view)?.[1] ?? VIEWS.person
let args: Json = {}
/** The places that lead to the one that is shown, which is the last. */
let trail: Array<Place> = []

const call = async (name: string, given: Json) => {
  const sent = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined))
  const { result, error } = await bridge.request("tools/call", { name, arguments: sent, _meta: { [EXTRAS_KEY]: true } })
  return error === undefined
    ? replyFrom(result)
    : failed(`Your chat app did not allow that: ${String(jsonIn(error).message)}`)
}

const follow = async (places: Array<Place>, known?: Reply) => {
  trail = places
  const place = trail.at(-1)
  if (place === undefined || !(await stage.show(place, known))) return
  back.hidden = trail.length === 1
  if (known) return
  stage.notice.clear()
  document.body.scrollTo(0, 0)
  stage.focusTitle()
}

const openLink = async (url: string) => {
  const { result, error } = await bridge.request("ui/open-link", { url })
  if (error !== undefined || jsonIn(result).isError)
    stage.notice.say("Your chat app did not open that link.", { isBad: true })
}

/** The model hears of all that was done here, since each message takes the place of the last. */
const done: Array<string> = []
const onChange = (news: string) => {
  done.push(news)
  const text = ["In Mob's view, the user did this:", ...done.slice(-20)].join("\n")
  void bridge.request("ui/update-model-context", { content: [{ type: "text", text }] })
}

const stage = createStage(
  { call, go: (place) => void follow([...trail, place]), openLink: (url) => void openLink(url), onChange },
  Object.values(VIEWS)
)
const back = button(
  { class: "plain small quiet back", hidden: true, click: () => void follow(trail.slice(0, -1)) },
  icon("back"),
  "Back"
)

const begin = async (result: Json) => {
  const reply = replyFrom(result)
  // Some hosts cut a long result short, or hand over a stand-in for it.
  if (reply.failure && reply.failure.code === undefined && result.isError !== true)
    return follow([{ tool, args }], await call(tool, args))
  // The name that the model sent may come to fit somebody else.
  const place = { tool, args: tool === "contact_get" && !reply.failure ? { contact_id: reply.body.id } : args }
  await follow([place], reply)
  if (reply.extras || reply.failure) return
  const fuller = await call(tool, place.args)
  if (fuller.extras && !fuller.failure && trail.at(-1) === place) await stage.show(place, fuller)
}

const bridge = connectBridge({
  "ui/notifications/tool-input": (params) => void (args = jsonIn(params.arguments)),
  "ui/notifications/tool-result": (result) => void begin(result),
  "ui/notifications/tool-cancelled": () => void follow([{ tool, args }], failed("The call was cancelled.")),
  "ui/notifications/host-context-changed": followHost
})

const main = h("main", "", back, stage.element, stage.notice.element)
document.body.append(main)

// The frame is as tall as the view, so its foot may be out of sight. News stands by the button that made it.
stage.element.addEventListener(
  "click",
  ({ target }) => {
    if (target instanceof Element)
      main.style.setProperty(
        "--pressed",
        `${target.getBoundingClientRect().bottom - main.getBoundingClientRect().top}px`
      )
  },
  { capture: true }
)

void bridge
  .request("ui/initialize", {
    appInfo: { name: "Mob", version: "1" },
    appCapabilities: {},
    protocolVersion: PROTOCOL_VERSION
  })
  .then(({ result }) => {
    followHost(jsonIn(jsonIn(result).hostContext))
    bridge.notify("ui/notifications/initialized")
    new ResizeObserver(() =>
      bridge.notify("ui/notifications/size-changed", {
        height: Math.ceil(document.body.getBoundingClientRect().height)
      })
    ).observe(document.body)
  })
