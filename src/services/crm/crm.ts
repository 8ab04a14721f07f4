import * as Layer from "effect/Layer"
import { Activities } from "./activities.ts"
import { ActivityTypes } from "./activity-types.ts"
import { Birthdays } from "./birthdays.ts"
import { ContactDetails } from "./contact-details.ts"
import { ContactList } from "./contact-list.ts"
import { ContactNames } from "./contact-names.ts"
import { Contacts } from "./contacts.ts"
import { Debts } from "./debts.ts"
import { Food } from "./food.ts"
import { Gifts } from "./gifts.ts"
import { Interactions } from "./interactions.ts"
import { Journal } from "./journal.ts"
import { LifeEvents } from "./life-events.ts"
import { Merging } from "./merging.ts"
import { Notes } from "./notes.ts"
import { Notifications } from "./notifications.ts"
import { Overview } from "./overview.ts"
import { Profiles } from "./profiles.ts"
import { RelationshipTypes } from "./relationship-types.ts"
import { Relationships } from "./relationships.ts"
import { Reminders } from "./reminders.ts"
import { SearchServices } from "./search/index.ts"
import { Settings } from "./settings.ts"
import { Statistics } from "./statistics.ts"
import { Tags } from "./tags.ts"
import { Tasks } from "./tasks.ts"
import { Timeline } from "./timeline.ts"
import { Transactions } from "./transactions.ts"
import { TransferServices } from "./transfer/index.ts"
import { Trash } from "./trash.ts"

/** Every service of one CRM, over whichever database it is given. */
export const CrmServices = Layer.mergeAll(
  Activities.Default,
  ActivityTypes.Default,
  Birthdays.Default,
  ContactDetails.Default,
  ContactList.Default,
  ContactNames.Default,
  Contacts.Default,
  Debts.Default,
  Food.Default,
  Gifts.Default,
  Interactions.Default,
  Journal.Default,
  LifeEvents.Default,
  Merging.Default,
  Notes.Default,
  Notifications.Default,
  Overview.Default,
  Profiles.Default,
  RelationshipTypes.Default,
  Relationships.Default,
  Reminders.Default,
  Settings.Default,
  Statistics.Default,
  Tags.Default,
  Tasks.Default,
  Timeline.Default,
  Transactions.Default,
  Trash.Default,
  SearchServices,
  TransferServices
)

export type Crm = Layer.Layer.Success<typeof CrmServices>
