import type { Kind } from "../schema/kind.ts"
import { Activity, ActivityType } from "./activity.ts"
import { Address } from "./address.ts"
import { Contact } from "./contact.ts"
import { ContactAlias } from "./contact-alias.ts"
import { ContactMethod } from "./contact-method.ts"
import { CustomField } from "./custom-field.ts"
import { Debt } from "./debt.ts"
import { DistinctPair } from "./distinct-pair.ts"
import { FoodPreferences } from "./food-preferences.ts"
import { FormerDetail } from "./former-detail.ts"
import { Gift } from "./gift.ts"
import { Import } from "./import.ts"
import { LifeEvent } from "./life-event.ts"
import { Note } from "./note.ts"
import { Notification } from "./notification.ts"
import { Pet } from "./pet.ts"
import { Photo } from "./photo.ts"
import { Relationship, RelationshipType } from "./relationship.ts"
import { Reminder } from "./reminder.ts"
import { StoredSettings } from "./settings.ts"
import { SyncedCard } from "./synced-card.ts"
import { Tag } from "./tag.ts"
import { Task } from "./task.ts"

/** Applies `f` to every kind of record, each after the kinds that it refers to. A list could not keep their types. */
export const mapKinds = <Result>(f: <A, I, Id extends string>(kind: Kind<A, I, Id>) => Result): Array<Result> => [
  f(Tag),
  f(ActivityType),
  f(RelationshipType),
  f(Contact),
  f(ContactAlias),
  f(DistinctPair),
  f(ContactMethod),
  f(Address),
  f(CustomField),
  f(FormerDetail),
  f(FoodPreferences),
  f(Pet),
  f(Photo),
  f(Relationship),
  f(Note),
  f(SyncedCard),
  f(Activity),
  f(LifeEvent),
  f(Reminder),
  f(Gift),
  f(Debt),
  f(Task),
  f(Notification)
]

/** The same, and the kinds that have a history but are not among an export's records. */
export const mapEveryKind: typeof mapKinds = (f) => [f(StoredSettings), f(Import), ...mapKinds(f)]
