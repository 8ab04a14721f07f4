import * as Schema from "effect/Schema"
import { hinted, wholeNumber } from "./fields.ts"

const DEFAULT_PER_PAGE = 20
export const MOST_PER_PAGE = 100

export const pagingFields = {
  page: Schema.optional(wholeNumber(1, 1e9)),
  per_page: Schema.optional(hinted(wholeNumber(1, 1e9), `Default ${DEFAULT_PER_PAGE}, at most ${MOST_PER_PAGE}`))
}

export const trashFields = { include_deleted: Schema.optional(Schema.Boolean) }

export interface Paging {
  readonly page?: number
  readonly per_page?: number
}

export interface ListOptions extends Paging {
  readonly include_deleted?: boolean
}

export interface Page<Row> {
  readonly data: ReadonlyArray<Row>
  readonly total: number
  readonly page: number
  readonly per_page: number
}

/** A page size past the most is lowered to it, and the result says so in `per_page`. */
export const windowOf = ({ page = 1, per_page = DEFAULT_PER_PAGE }: Paging) => {
  const limit = Math.min(per_page, MOST_PER_PAGE)
  return { limit, offset: (page - 1) * limit }
}

export const pageOf = <Row>(data: ReadonlyArray<Row>, total: number, paging: Paging): Page<Row> => ({
  data,
  total,
  page: paging.page ?? 1,
  per_page: windowOf(paging).limit
})

export const paginate = <Row>(rows: ReadonlyArray<Row>, paging: Paging): Page<Row> => {
  const { limit, offset } = windowOf(paging)
  return pageOf(rows.slice(offset, offset + limit), rows.length, paging)
}

export const mapPage = <A, B>(page: Page<A>, f: (row: A) => B): Page<B> => ({
  ...page,
  data: page.data.map((row) => f(row))
})
