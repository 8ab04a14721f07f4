import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { MOST_PHOTO_BYTES } from "../../src/domain/records/photo.ts"
import { Photos } from "../../src/services/crm/records/photos.ts"
import { addPerson, call, manage, refused, travel, withCrm } from "../fixtures/crm.ts"
import { onPostgres } from "../fixtures/engine.ts"
import { everyRow } from "../fixtures/every-record.ts"
import { BLUE, jpegOfLength, photoOf, RED, setPhoto } from "../fixtures/photos.ts"
import { watchStatements } from "../fixtures/statements.ts"

const imageCount = Effect.map(everyRow, ({ image_parts }) => image_parts.length)
const hasPhoto = (contact_id) => Effect.map(call("contact_get", { contact_id }), ({ has_photo }) => has_photo)
const removePhoto = (contact_id) => call("contact_update", { contact_id, clear: ["photo"] })

const personWith = Effect.fnUntraced(function* (name, bytes) {
  const { id } = yield* addPerson(name)
  if (bytes) yield* setPhoto(id, bytes)
  return id
})

it.effect(
  "is taken by its content, up to 10 MiB",
  withCrm(function* () {
    const id = yield* personWith("Sam")
    const kinds = { "image/gif": "GIF87a", "image/webp": "RIFF....WEBPVP8 " }
    for (const [type, head] of Object.entries(kinds))
      expect(yield* setPhoto(id, Buffer.from(head))).toMatchObject({ type })
    for (const bytes of [jpegOfLength(256 * 1024 + 1), jpegOfLength(MOST_PHOTO_BYTES), RED]) {
      yield* setPhoto(id, bytes)
      expect((yield* photoOf(id)).equals(bytes)).toBe(true)
    }
    const refusal = (bytes) => Effect.map(Effect.flip(setPhoto(id, Buffer.from(bytes))), ({ code }) => code)
    for (const other of ['<svg xmlns="http://www.w3.org/2000/svg"/>', "RIFF....WAVE", ""])
      expect(yield* refusal(other)).toBe("invalid_input")
    expect(yield* refusal(jpegOfLength(MOST_PHOTO_BYTES + 1))).toBe("limit_exceeded")
    expect(yield* photoOf(id)).toEqual(RED)
  })
)

it.effect(
  "is replaced and removed in changes that can be undone, and that hold no bytes",
  withCrm(function* () {
    const id = yield* personWith("Sam", RED)
    yield* setPhoto(id, BLUE)
    yield* setPhoto(id, BLUE)
    expect(yield* hasPhoto(id)).toBe(true)
    expect(yield* removePhoto("Sam")).toMatchObject({ has_photo: false })
    expect(yield* hasPhoto(id)).toBe(false)

    const { data } = yield* manage("change", "list")
    expect(data.map(({ summary }) => summary)).toEqual([
      "Removed the photo for Sam.",
      "Changed the photo for Sam.",
      "Added the photo for Sam.",
      "Added Sam."
    ])
    expect(JSON.stringify([data, (yield* everyRow).change_edits])).not.toMatch(/iVBOR|PNG/)
    for (const [index, bytes] of [BLUE, RED, undefined].entries()) {
      yield* manage("change", "undo", { id: data[index].id })
      expect(yield* photoOf(id)).toEqual(bytes)
    }
    expect(yield* imageCount).toBe(2)
  })
)

it.effect.each([
  [RED, BLUE, RED],
  [undefined, BLUE, BLUE]
])("in a merge, the survivor keeps their own or takes the other's", ([own, other, merged]) =>
  withCrm(function* () {
    const [primary, secondary] = [yield* personWith("Sam", own), yield* personWith("Samuel", other)]
    yield* call("contact_merge", { primary_contact_id: primary, secondary_contact_id: secondary })
    expect(yield* photoOf(primary)).toEqual(merged)
    yield* manage("change", "undo")
    expect([yield* photoOf(primary), yield* photoOf(secondary)]).toEqual([own, other])
  })()
)

it.effect(
  "one that is set after a merge does not leave with the other person",
  withCrm(function* () {
    const [primary, secondary] = [yield* personWith("Sam"), yield* personWith("Samuel", RED)]
    const { change_id } = yield* call("contact_merge", { primary_contact_id: primary, secondary_contact_id: secondary })
    yield* setPhoto(primary, BLUE)
    yield* refused("conflict", "change_manage", { action: "undo", id: change_id })
    expect(yield* photoOf(primary)).toEqual(BLUE)
  })
)

it.effect(
  "goes to the trash with its contact, and is erased with them, unless it is someone else's too",
  withCrm(function* () {
    const [sam, ida] = [yield* personWith("Sam", BLUE), yield* personWith("Ida", RED)]
    yield* setPhoto(sam, RED)
    yield* call("contact_delete", { contact_id: sam })
    yield* call("contact_restore", { contact_id: sam })
    expect(yield* hasPhoto(sam)).toBe(true)
    for (const [contact_id, left] of [
      [sam, 1],
      [ida, 0]
    ]) {
      expect(yield* photoOf(contact_id)).toEqual(RED)
      yield* call("contact_delete", { contact_id })
      yield* call("contact_delete", { contact_id, permanent: true })
      expect(yield* imageCount).toBe(left)
    }
  })
)

it.effect(
  "a removed photo's bytes go when the history forgets it, and no sooner",
  withCrm(function* () {
    const ida = yield* personWith("Ida", RED)
    yield* personWith("Sam", BLUE)
    yield* travel("2031-06-01T00:00:00Z")
    const removal = yield* removePhoto("Ida")
    yield* manage("change", "forget", { id: (yield* removePhoto("Sam")).change_id })
    expect(yield* imageCount).toBe(1)
    yield* travel("2031-08-01T00:00:00Z")
    yield* manage("change", "undo", { id: removal.change_id })
    expect(yield* photoOf(ida)).toEqual(RED)
    yield* removePhoto("Ida")
    yield* travel("2031-11-01T00:00:00Z")
    yield* call("contact_list")
    expect(yield* imageCount).toBe(0)
  })
)

it.effect.skipIf(onPostgres)(
  "no list or profile reads an image, and a thumbnail reads it once",
  withCrm(function* () {
    const [sam, ida] = [yield* personWith("Sam", BLUE), yield* personWith("Ida")]
    const { thumbnails } = yield* Photos
    expect([...(yield* thumbnails([ida, sam], "face")).keys()]).toEqual([sam])
    const statements = watchStatements()
    yield* call("contact_get", { contact_id: sam })
    yield* call("contact_list")
    yield* manage("change", "list")
    expect((yield* thumbnails([sam], "portrait")).get(sam)).toMatch(/^data:image\/jpeg;base64,/)
    const sources = statements().map(({ source }) => source)
    expect(sources.join()).toMatch(/FROM photos/)
    expect(sources.join()).not.toMatch(/image_parts/)
  })
)
