import { svg } from "./dom.ts"

const circle = (x: number, y: number, radius: number) =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${radius * 2} 0a${radius} ${radius} 0 1 0 ${-radius * 2} 0`

/** Strokes on a square of 24. */
const PATHS = {
  alert: "M12 4 3 20h18zM12 10v4.5M12 17.2v.1",
  back: "m14 6-6 6 6 6",
  bell: "M5 17h14l-2-3v-4a5 5 0 0 0-10 0v4zM10 20h4",
  cake: "M5 20v-8h14v8zM5 15.5q2.3 2 4.7 0t4.6 0 4.7 0M12 12V9M12 6.5V5",
  calendar: "M4 6h16v14H4zM4 10.5h16M8.5 3.5v4M15.5 3.5v4",
  camera: `M3.5 8h4L9 5.5h6L16.5 8h4v11h-17z${circle(12, 13, 3)}`,
  chat: "M4 5h16v11h-9l-4 4v-4H4z",
  check: "m5 12.5 4.5 4.5L19 7.5",
  clock: `${circle(12, 12, 8)}M12 7.5V12l3 2`,
  close: "M6 6l12 12M18 6 6 18",
  coin: `${circle(12, 12, 8)}M9.5 10.5h5M9.5 13.5h5`,
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  gift: "M4 8h16v4H4zM5.5 12v8h13v-8M12 20V8C10 2 5 6 9 8M12 8c2-6 7-2 3 0",
  heart: "M12 20C-2 11 7 1 12 8c5-7 14 3 0 12z",
  link: `${circle(12, 12, 8)}M4 12h16M12 4c-5 5-5 11 0 16 5-5 5-11 0-16`,
  mail: "M3.5 6h17v12h-17zM4 7l8 6 8-6",
  map: `${circle(6, 12, 2.5)}${circle(17.5, 6, 2.5)}${circle(17.5, 18, 2.5)}M8.3 10.8l7-3.6M8.3 13.2l7 3.6`,
  minus: "M6 12h12",
  note: "M6 4h12v16H6zM9 9h6M9 13h6",
  pair: `${circle(9, 12, 6)}${circle(15, 12, 6)}`,
  paw: `${circle(5.5, 11, 1.5)}${circle(9.5, 6.5, 1.5)}${circle(14.5, 6.5, 1.5)}${circle(18.5, 11, 1.5)}M12 12c-3 0-7 7-3 7h6c4 0 0-7-3-7`,
  people: `${circle(9.5, 8.5, 3.5)}M3 20c0-7 13-7 13 0M16 5.3a3.5 3.5 0 0 1 0 6.4M18 15.3c2 .9 3 2.5 3 4.7`,
  person: `${circle(12, 8.5, 3.5)}M5 20c0-7 14-7 14 0`,
  phone: "M5 4h4l1.5 4.5-2 1.5q2 3.5 5.5 5.5l1.5-2L20 15v4l-1 1C11 20 4 13 4 5z",
  pin: `M12 21c-4-4-6.5-7.5-6.5-11a6.5 6.5 0 0 1 13 0c0 3.5-2.5 7-6.5 11z${circle(12, 10, 2)}`,
  plus: "M6 12h12M12 6v12",
  search: `${circle(10.5, 10.5, 6)}M15 15l5 5`,
  star: "m12 4 2.4 5.3 5.6.6-4.2 3.9 1.2 5.7-5-2.9-5 2.9 1.2-5.7L4 9.9l5.6-.6z",
  swap: "M5 9h14l-4-4M19 15H5l4 4",
  task: "M5 5h14v14H5zM9 12l2.2 2.2L15 10",
  tree: `${circle(12, 5.5, 2.5)}${circle(6, 18.5, 2.5)}${circle(18, 18.5, 2.5)}M12 8v4M6 16v-4h12v4`,
  undo: "M8 5 4 9l4 4M4 9h10a5 5 0 0 1 0 10h-4"
}

export type IconName = keyof typeof PATHS

export const icon = (name: IconName) =>
  svg(
    "svg",
    { class: `icon ${name}-icon`, viewBox: "0 0 24 24", "aria-hidden": "true" },
    svg("path", { d: PATHS[name] })
  )
