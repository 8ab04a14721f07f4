/**
 * NOTIFY takes under 8,000 bytes. Longer news goes in pieces, all in one statement, which PostgreSQL delivers together
 * and in order. Each begins with how many are still to come, which also keeps equal ones from being folded into one.
 */
import * as Arr from "effect/Array"

export interface News {
  readonly sender: string
  readonly topic: string
  readonly body: string
}

const PIECE_LENGTH = 7900

export const piecesOf = ({ sender, topic, body }: News): ReadonlyArray<string> => {
  const text = Buffer.from([sender, topic, body].join("\n")).toString("base64")
  const count = Math.ceil(text.length / PIECE_LENGTH)
  return Arr.makeBy(count, (n) => `${count - n - 1} ${text.slice(n * PIECE_LENGTH, (n + 1) * PIECE_LENGTH)}`)
}

/** Takes each piece, and gives the news with the last. */
export const makeAssembler = () => {
  const texts: Array<string> = []
  return (piece: string): News | undefined => {
    const [toCome, text = ""] = piece.split(" ")
    texts.push(text)
    if (toCome !== "0") return undefined
    const [sender = "", topic = "", ...lines] = Buffer.from(texts.splice(0).join(""), "base64").toString().split("\n")
    return { sender, topic, body: lines.join("\n") }
  }
}
