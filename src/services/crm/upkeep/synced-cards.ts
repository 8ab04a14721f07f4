import * as Effect from "effect/Effect"
import { Address } from "../../../domain/records/address.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { Note } from "../../../domain/records/note.ts"
import { Photo } from "../../../domain/records/photo.ts"
import { SyncedCard } from "../../../domain/records/synced-card.ts"
import { Tag } from "../../../domain/records/tag.ts"
import type { CrmDatabase } from "../../database.ts"
import { onDemand } from "../../on-demand.ts"
import type { Photos } from "../records/photos.ts"
import type { Edit, Journal } from "../store/journal.ts"
import { bookEntries } from "../sync/entries.ts"
import type { Chore } from "./chore.ts"

const following = onDemand(() => import("../sync/following.ts"))

const isOfCard = ({ kind }: Edit) => kind === SyncedCard.name

const isOwnRewriting = (edit: Edit) => isOfCard(edit) && edit.doer === "mob" && edit.action !== "purge"

/** The cards that devices sync. A CRM has none until a device asks for them, or an import brings some. */
export const syncedCards = Effect.gen(function* () {
  const context = yield* Effect.context<CrmDatabase | Journal | Photos>()
  const { isStarted } = yield* bookEntries
  const refreshAll = Effect.flatMap(following, ({ refreshBook }) => Effect.provide(refreshBook, context))

  const refresh = Effect.fnUntraced(function* (edits: ReadonlyArray<Edit>) {
    const news = edits.filter((edit) => !isOwnRewriting(edit))
    if (news.length === 0) return
    if (yield* isStarted) yield* Effect.provide((yield* following).follow(news), context)
    else if (news.some(isOfCard)) yield* refreshAll
  })

  const kinds = [Contact, ContactMethod, Address, Note, Photo, Tag, SyncedCard].map(({ name }) => name)
  return {
    follows: { kinds, refresh },
    rebuild: Effect.asVoid(Effect.whenEffect(refreshAll, isStarted))
  } satisfies Chore
})
