/** A window on a map, which pans and zooms by pointer, by touch and by keyboard. */
import { h } from "../kit/dom.ts"
import { iconButton } from "../kit/parts.ts"
import { distance, mean, ORIGIN, type Point } from "./geometry.ts"

const MARGIN = { x: 72, top: 56, bottom: 84 }
const LARGEST_FIT = 1.15
/** Any smaller, and names are hidden. A map that does not fit at this size opens on its middle. */
const SMALLEST_LEGIBLE = 0.45
const CLOSE_UP = 0.6
const ZOOM_STEP = 1.35
const PAN_STEP = 60
const DRAG_SLACK = 5
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: 1, y: 0 },
  ArrowRight: { x: -1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 }
}

/** `points` are where the people stand in `world`, the central one first. */
export const viewportOn = (world: HTMLElement, points: ReadonlyArray<Point>) => {
  const frame = h(
    "div",
    {
      class: "viewport",
      role: "group",
      tabindex: 0,
      "aria-label": "Map. Arrow keys move it, and plus and minus zoom."
    },
    world
  )
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)]
  const [left, right] = [Math.min(...xs) - MARGIN.x, Math.max(...xs) + MARGIN.x]
  const [top, bottom] = [Math.min(...ys) - MARGIN.top, Math.max(...ys) + MARGIN.bottom]
  /** `x` and `y` are the point of the world that is in the middle of the frame. */
  let camera = { ...ORIGIN, scale: 1 }
  let isUntouched = true

  const fittingScale = () =>
    Math.min(LARGEST_FIT, frame.clientWidth / (right - left), frame.clientHeight / (bottom - top))
  const within = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most)
  const bounded = (scale: number) => within(scale, fittingScale() * 0.7, 2.5)

  const look = (x: number, y: number, scale = camera.scale) => {
    camera = { x: within(x, left, right), y: within(y, top, bottom), scale }
    world.style.transform = `scale(${scale}) translate(${-camera.x}px, ${-camera.y}px)`
    world.style.setProperty("--scale", String(scale))
    world.classList.toggle("distant", scale < SMALLEST_LEGIBLE)
  }
  const fit = () => look((left + right) / 2, (top + bottom) / 2, fittingScale())
  const open = () => {
    const scale = fittingScale() < SMALLEST_LEGIBLE ? CLOSE_UP : fittingScale()
    const { x, y } = points[0] ?? ORIGIN
    const nearest = (wanted: number, start: number, end: number, room: number) =>
      end - start <= room ? (start + end) / 2 : within(wanted, start + room / 2, end - room / 2)
    look(nearest(x, left, right, frame.clientWidth / scale), nearest(y, top, bottom, frame.clientHeight / scale), scale)
  }
  const pan = ({ x, y }: Point) => {
    isUntouched = false
    look(camera.x - x / camera.scale, camera.y - y / camera.scale)
  }
  const fromMiddle = ({ x, y }: Point): Point => {
    const box = frame.getBoundingClientRect()
    return { x: x - box.x - box.width / 2, y: y - box.y - box.height / 2 }
  }
  /** What lies at `offset` from the middle stays there. */
  const zoom = (factor: number, offset = ORIGIN) => {
    isUntouched = false
    const scale = bounded(camera.scale * factor)
    const shift = 1 / camera.scale - 1 / scale
    look(camera.x + offset.x * shift, camera.y + offset.y * shift, scale)
  }

  const pointers = new Map<number, Point>()
  let dragged = 0
  const grip = () => {
    const all = [...pointers.values()]
    const [one = ORIGIN, other] = all
    return { x: mean(all.map(({ x }) => x)), y: mean(all.map(({ y }) => y)), spread: other ? distance(one, other) : 0 }
  }
  frame.addEventListener("pointerdown", ({ pointerId, clientX: x, clientY: y, button }) => {
    if (button === 0) pointers.set(pointerId, { x, y })
    dragged = 0
  })
  frame.addEventListener("pointermove", ({ pointerId, clientX: x, clientY: y, buttons }) => {
    if (buttons === 0) pointers.delete(pointerId)
    if (!pointers.has(pointerId)) return
    const before = grip()
    pointers.set(pointerId, { x, y })
    const after = grip()
    pan({ x: after.x - before.x, y: after.y - before.y })
    if (before.spread > 0) zoom(after.spread / before.spread, fromMiddle(after))
    // Once the frame has the pointer, letting go over a person does not open them.
    if ((dragged += distance(before, after)) > DRAG_SLACK) frame.setPointerCapture(pointerId)
  })
  for (const type of ["pointerup", "pointercancel"] as const)
    frame.addEventListener(type, ({ pointerId }) => pointers.delete(pointerId))

  // A plain wheel scrolls the page or the chat around the map. A trackpad's pinch comes with ctrlKey.
  frame.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && !event.metaKey) return
      event.preventDefault()
      zoom(Math.exp(-within(event.deltaY, -30, 30) / 100), fromMiddle({ x: event.clientX, y: event.clientY }))
    },
    { passive: false }
  )
  frame.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key]
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow ?? /^[-+=]$/.test(event.key))) return
    event.preventDefault()
    if (arrow) pan({ x: arrow.x * PAN_STEP, y: arrow.y * PAN_STEP })
    else zoom(event.key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP)
  })
  world.addEventListener("focusin", ({ target }) => {
    if (!(target instanceof Element) || !target.matches(":focus-visible")) return
    const box = target.getBoundingClientRect()
    const { x, y } = fromMiddle({ x: box.x + box.width / 2, y: box.y + box.height / 2 })
    if (Math.abs(x) * 2 + box.width > frame.clientWidth || Math.abs(y) * 2 + box.height > frame.clientHeight)
      pan({ x: -x, y: -y })
  })
  new ResizeObserver(() => isUntouched && open()).observe(frame)

  const controls = h(
    "div",
    "zoom",
    iconButton("plus", "Zoom in", { click: () => zoom(ZOOM_STEP) }),
    iconButton("minus", "Zoom out", { click: () => zoom(1 / ZOOM_STEP) }),
    iconButton("fit", "Show everyone", { click: fit })
  )
  return h("div", "window", controls, frame)
}
