export interface Point {
  readonly x: number
  readonly y: number
}

/** Where a map's people stand, and the lines between them. */
export interface Layout {
  readonly points: ReadonlyMap<string, Point>
  readonly lines: ReadonlyArray<Line>
}

export interface Line {
  /** SVG's path data. */
  readonly path: string
  /** The people whom it joins. */
  readonly ids: ReadonlyArray<string>
  readonly stroke?: "dashed" | "faint"
  /** One without room shows only while one of its people is pointed at. */
  readonly label?: Point & { readonly text: string; readonly hasRoom: boolean }
}

export const ORIGIN: Point = { x: 0, y: 0 }

/** Half the width of a face. */
export const RADIUS = 26

export const mean = (values: ReadonlyArray<number>) => values.reduce((sum, value) => sum + value, 0) / values.length

export const distance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y)

/** The point that lies `length` from `from`, on the way to `to`. */
export const towards = (from: Point, to: Point, length: number): Point => {
  const share = length / (distance(from, to) || 1)
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share }
}

export const at = ({ x, y }: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`
