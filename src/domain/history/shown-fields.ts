import * as Arr from "effect/Array"
import * as Predicate from "effect/Predicate"
import { isStoredInstant, withOffset } from "../dates/zones.ts"
import { toMajor } from "../money.ts"
import { type Cast, type Cells, idsIn, type KeptEdit } from "./edit.ts"

/** What it takes to show a change to the user. */
export interface Scene {
  readonly cast: Cast
  readonly timezone: string
}

export interface ShownField {
  readonly field: string
  readonly from: unknown
  readonly to: unknown
}

/** An edit's fields with their values as tools show them. The calendar's secret is never among them. */
export const shownFields = ({ kind, id, before, after }: KeptEdit, { cast, timezone }: Scene): Array<ShownField> =>
  Object.keys(after).map((field) => {
    const shown = (name: string, show: (value: unknown, cells: Cells) => unknown) => ({
      field: name,
      from: show(before[field], before),
      to: show(after[field], after)
    })
    const major = (minor: unknown, { currency = cast(kind, id)?.currency }: Cells) =>
      Predicate.isNumber(minor) ? toMajor(minor, String(currency)) : undefined

    if (field === "calendar_secret") return shown("calendar_url", () => undefined)
    if (kind === "photo" && field === "digest") return shown("image", () => undefined)
    if (kind === "card") return shown(field, () => undefined)
    if (field === "tag_ids") return shown("tags", (ids) => idsIn(ids).flatMap((tag) => idsIn(cast("tag", tag)?.name)))
    if (field === "activity_type_id") return shown("activity_type", (type) => cast("activity_type", type)?.name)
    if (field.endsWith("_minor")) return shown(field.replace(/_minor$/, ""), major)
    if (field === "repayments")
      return shown(field, (list, cells) =>
        Arr.ensure(list)
          .filter(Predicate.isRecord)
          .map(({ amount_minor }) => major(amount_minor, cells))
      )
    return shown(field, (value) =>
      field.endsWith("_at") && Predicate.isString(value) && isStoredInstant(value) ? withOffset(value, timezone) : value
    )
  })
