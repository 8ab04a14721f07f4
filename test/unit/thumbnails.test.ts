import { PhotonImage } from "@silvia-odwyer/photon-node"
import { Effect, Either } from "effect"
import { expect, it } from "vitest"
import { imageFrom } from "../../src/domain/records/photo.ts"
import { shrink } from "../../src/services/thumbnails/shrink.ts"
import { forgetThumbnails, thumbnailsOf } from "../../src/services/thumbnails/thumbnails.ts"
import { jpegOfLength, png } from "../fixtures/photos.ts"

const COLOURS = { r: [255, 0, 0, 255], g: [0, 255, 0, 255], b: [0, 0, 255, 255], w: [255, 255, 255, 255] }

/** Red and green above blue and white. */
const QUARTERS = png(300, 200, (x, y) => COLOURS["rgbw"[Number(x >= 150) + 2 * Number(y >= 100)]])
const photon = PhotonImage.new_from_byteslice(QUARTERS)

const jpegTurned = (orientation) => {
  const exif = `ffe100224578696600004d4d002a000000080001011200030000000100${`0${orientation}`}000000000000`
  const jpeg = photon.get_bytes_jpeg(90)
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.from(exif, "hex"), jpeg.subarray(2)])
}

/** Its size, and the colours of its quarters in reading order. */
const look = (uri) => {
  const image = PhotonImage.new_from_byteslice(Buffer.from(uri.split(",")[1], "base64"))
  const [side, pixels] = [image.get_width(), image.get_raw_pixels()]
  const colours = [0, 1, 2, 3].map((quarter) => {
    const [x, y] = [quarter % 2, quarter >> 1].map((half) => Math.floor((side * (1 + 2 * half)) / 4))
    const isNear = (value, channel) => Math.abs(value - pixels[4 * (y * side + x) + channel]) < 40
    return Object.keys(COLOURS).find((name) => COLOURS[name].every(isNear))
  })
  return `${side}x${image.get_height()} ${colours.join("")}`
}

it.each(["rgbw", "grwb", "wbgr", "bwrg", "rbgw", "brwg", "wgbr", "gwrb"].map((seen, index) => [index + 1, seen]))(
  "a JPEG with the orientation %i is shown upright",
  (orientation, seen) => {
    const { portrait, face, speck } = shrink(jpegTurned(orientation))
    expect([look(portrait), look(face), look(speck)]).toEqual([`192x192 ${seen}`, `96x96 ${seen}`, `48x48 ${seen}`])
  }
)

it("reads PNG, WebP and GIF, enlarges nothing, and puts white behind what is transparent", () => {
  for (const bytes of [QUARTERS, photon.get_bytes_webp()]) expect(look(shrink(bytes).face)).toBe("96x96 rgbw")
  const blueGif = Buffer.from("474946383961010001008000000000ff0000002c00000000010001000002024401003b", "hex")
  expect(look(shrink(blueGif).portrait)).toBe("1x1 bbbb")
  expect(look(shrink(png(9, 30, () => [0, 0, 0, 0])).portrait)).toBe("9x9 wwww")
})

it("does not begin to decode an image of too many pixels", () => {
  const claiming = (side) => {
    const bytes = Buffer.from(QUARTERS)
    for (const at of [16, 20]) bytes.writeUInt32BE(side, at)
    return bytes
  }
  expect(shrink(claiming(5001))).toEqual({})
  expect(() => shrink(claiming(5000))).toThrow()
})

it("the thread outlives an image that cannot be decoded, and each image is read once", async () => {
  const broken = [jpegOfLength(999), QUARTERS.subarray(0, 200)]
  const images = [...broken, QUARTERS].map((bytes) => Either.getOrThrow(imageFrom(bytes)))
  const digests = images.map(({ digest }) => digest)
  const loaded = []
  const load = (digest) =>
    Effect.sync(() => images[digests.indexOf(digest)]).pipe(Effect.tap(() => loaded.push(digest)))
  const ready = () => Effect.runPromise(thumbnailsOf(digests, load))

  await expect.poll(async () => (await ready()).size, { timeout: 30_000 }).toBe(3)
  expect([...(await ready()).values()]).toEqual([{}, {}, shrink(QUARTERS)])
  expect(loaded).toEqual(digests)
  forgetThumbnails(digests[2])
  await ready()
  expect(loaded).toHaveLength(4)
})
