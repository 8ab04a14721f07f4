import type { RequestId } from "./rpc.ts"

/** A transport for a server of either SDK. Whoever makes it calls `onmessage` with what arrives. */
export class Channel<Message> {
  onmessage?: (message: Message) => void
  onclose?: () => void

  /** `deliver` says whether the message could be sent. */
  constructor(private readonly deliver: (message: Message, relatedRequestId: RequestId | undefined) => boolean) {}

  start() {
    return Promise.resolve()
  }

  send(message: Message, options?: { readonly relatedRequestId?: RequestId }) {
    return this.deliver(message, options?.relatedRequestId)
      ? Promise.resolve()
      : Promise.reject(new Error("The client is no longer listening"))
  }

  close() {
    this.onclose?.()
    return Promise.resolve()
  }
}
