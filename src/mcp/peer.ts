/** One era's end of the connection. */
export interface Peer {
  /** False if `message` is not JSON-RPC. */
  readonly receive: (message: unknown) => boolean
  /** No more will be received, so nothing may wait for the client. */
  readonly hangUp: () => void
  readonly close: () => Promise<void>
}
