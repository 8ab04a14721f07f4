import { PhotonImage, resize, SamplingFilter } from "@silvia-odwyer/photon-node"
import { imageMeta } from "image-meta"
import type { Thumbnails } from "../../domain/records/photo.ts"

/** A phone's 24 megapixels fit. Decoding takes about 12 bytes for each, outside the heap. */
const MOST_PIXELS = 25_000_000
const SIDES = { portrait: 192, face: 96, speck: 48 }
const QUALITY = 75

/** For EXIF's orientations from 2 to 8: whether to swap the axes, and then to mirror the stored x and y. */
const TURNS: Partial<Record<number, readonly [swap: boolean, mirrorX: boolean, mirrorY: boolean]>> = {
  2: [false, true, false],
  3: [false, true, true],
  4: [false, false, true],
  5: [true, false, false],
  6: [true, false, true],
  7: [true, true, true],
  8: [true, true, false]
}

/** Photon's images are in WebAssembly's memory, which nothing collects. */
const using = <A>(image: PhotonImage, use: (image: PhotonImage) => A): A => {
  const result = use(image)
  image.free()
  return result
}

/** With its shorter side this long, unless it is shorter already. */
const scaled = (image: PhotonImage, side: number) => {
  const [width, height] = [image.get_width(), image.get_height()]
  const scale = Math.min(1, side / Math.min(width, height))
  return resize(image, Math.round(width * scale), Math.round(height * scale), SamplingFilter.Triangle)
}

/** The middle square, upright, and on white where it is transparent. */
const squared = (image: PhotonImage, orientation = 1) => {
  const [width, height, from] = [image.get_width(), image.get_height(), image.get_raw_pixels()]
  const side = Math.min(width, height)
  const [swap, mirrorX, mirrorY] = TURNS[orientation] ?? []
  const place = (along: number, isMirrored: boolean | undefined, length: number) =>
    ((length - side) >> 1) + (isMirrored ? side - 1 - along : along)
  const to = new Uint8Array(4 * side * side).fill(255)
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      const at = 4 * (place(swap ? x : y, mirrorY, height) * width + place(swap ? y : x, mirrorX, width))
      const opacity = (from[at + 3] ?? 0) / 255
      for (let colour = 0; colour < 3; colour++)
        to[4 * (y * side + x) + colour] = 255 - opacity * (255 - (from[at + colour] ?? 0))
    }
  }
  return new PhotonImage(to, side, side)
}

const uriOf = (image: PhotonImage) =>
  `data:image/jpeg;base64,${Buffer.from(image.get_bytes_jpeg(QUALITY)).toString("base64")}`

/** It may take seconds, and throws on an image that cannot be decoded. They carry none of the photo's metadata. */
export const shrink = (bytes: Uint8Array): Thumbnails => {
  const { width, height, orientation } = imageMeta(bytes)
  if (width * height > MOST_PIXELS) return {}
  const small = using(PhotonImage.new_from_byteslice(bytes), (whole) => scaled(whole, SIDES.portrait))
  const square = using(small, (image) => squared(image, orientation))
  return using(square, (image) => ({
    portrait: uriOf(image),
    face: using(scaled(image, SIDES.face), uriOf),
    speck: using(scaled(image, SIDES.speck), uriOf)
  }))
}
