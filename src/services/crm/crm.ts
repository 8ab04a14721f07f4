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
import { NotificationSources } from "./notification-sources.ts"
import { Notifications } from "./notifications.ts"
import { Overview } from "./overview.ts"
import { Profiles } from "./profiles.ts"
import { RelationshipTypes } from "./relationship-types.ts"
import { Relationships } from "./relationships.ts"
import { Reminders } from "./reminders.ts"
import { Duplicates } from "./search/duplicates.ts"
import { GlobalSearch } from "./search/global-search.ts"
import { SearchIndex } from "./search/indexing.ts"
import { ListSearch } from "./search/list-search.ts"
import { NearNames } from "./search/near-names.ts"
import { Settings } from "./settings.ts"
import { Statistics } from "./statistics.ts"
import { Tags } from "./tags.ts"
import { Tasks } from "./tasks.ts"
import { Timeline } from "./timeline.ts"
import { Transactions } from "./transactions.ts"
import { Exporter } from "./transfer/exporter.ts"
import { Importer } from "./transfer/importer.ts"
import { Trash } from "./trash.ts"

/**
 * Every service of one CRM, over whichever database it is given. Each tier uses those below it. A CRM is built for every
 * account and guest, and listing `dependencies` on each service instead would make that several times slower.
 */
export const CrmServices = Layer.mergeAll(Exporter.Default, Importer.Default, Overview.Default).pipe(
  Layer.provideMerge(Layer.mergeAll(Notifications.Default, Profiles.Default, Transactions.Default)),
  Layer.provideMerge(
    Layer.mergeAll(
      ContactList.Default,
      Contacts.Default,
      Merging.Default,
      NotificationSources.Default,
      Statistics.Default,
      Timeline.Default
    )
  ),
  Layer.provideMerge(
    Layer.mergeAll(
      Activities.Default,
      Birthdays.Default,
      Debts.Default,
      Gifts.Default,
      Interactions.Default,
      Notes.Default,
      Relationships.Default,
      Reminders.Default
    )
  ),
  Layer.provideMerge(
    Layer.mergeAll(
      ActivityTypes.Default,
      ContactDetails.Default,
      ContactNames.Default,
      Duplicates.Default,
      Food.Default,
      GlobalSearch.Default,
      LifeEvents.Default,
      ListSearch.Default,
      RelationshipTypes.Default,
      Settings.Default,
      Tags.Default,
      Tasks.Default,
      Trash.Default
    )
  ),
  Layer.provideMerge(Layer.mergeAll(Journal.Default, NearNames.Default, SearchIndex.Default))
)

export type Crm = Layer.Layer.Success<typeof CrmServices>
