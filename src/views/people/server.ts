/** The way from /people to Mob. */
import { failed, type Json, jsonIn, type Reply, replyFrom } from "../replies.ts"

/** Plenty for any screen or phone, and a small part of what a camera makes. */
const LONGEST_SIDE = 1024

const csrf = document.querySelector<HTMLInputElement>("[name=csrf]")?.value ?? ""

const send = async (method: string, path: string, body: BodyInit): Promise<Reply> => {
  try {
    const response = await fetch(path, { method, body, headers: { "x-csrf-token": csrf } })
    // The same address then asks for the password.
    if (response.status === 401) location.reload()
    if (response.status === 403) return failed("This page has expired. Reload it.")
    const answer = jsonIn(await response.json())
    return replyFrom(response.ok ? answer : { structuredContent: answer })
  } catch {
    return failed("Mob cannot be reached.")
  }
}

export const call = (name: string, args: Json) =>
  send("POST", "/people/call", JSON.stringify({ name, arguments: args }))

/** Drawing it anew also turns it upright, and drops the place where it was taken. */
const shrunk = async (file: File) => {
  const image = await createImageBitmap(file)
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height))
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale))
  const context = canvas.getContext("2d")
  if (context === null) return undefined
  Object.assign(context, { fillStyle: "#fff", imageSmoothingQuality: "high" })
  context.fillRect(0, 0, canvas.width, canvas.height)
  context.drawImage(image, 0, 0, canvas.width, canvas.height)
  return canvas.convertToBlob({ type: "image/jpeg", quality: 0.88 })
}

/** What the browser cannot draw would never show, and would take the place of a photo that does. */
export const putPhoto = async (contactId: string, file: File) => {
  const photo = await shrunk(file).catch(() => undefined)
  return photo
    ? send("PUT", `/people/photo/${encodeURIComponent(contactId)}`, photo)
    : failed("That file is damaged, or is not a JPEG, PNG, WebP or GIF image.")
}
