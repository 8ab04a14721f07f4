import * as Layer from "effect/Layer"
import { Activities } from "./records/activities.ts"
import { ActivityTypes } from "./records/activity-types.ts"
import { Birthdays } from "./upkeep/birthdays.ts"
import { ContactDetails } from "./records/contact-details.ts"
import { ContactList } from "./reports/contact-list.ts"
import { ContactNames } from "./people/contact-names.ts"
import { Contacts } from "./records/contacts.ts"
import { Debts } from "./records/debts.ts"
import { Food } from "./records/food.ts"
import { Gifts } from "./records/gifts.ts"
import { Interactions } from "./upkeep/interactions.ts"
import { Journal } from "./store/journal.ts"
import { LifeEvents } from "./records/life-events.ts"
import { Merging } from "./people/merging.ts"
import { Notes } from "./records/notes.ts"
import { NotificationSources } from "./upkeep/notification-sources.ts"
import { Notifications } from "./records/notifications.ts"
import { Overview } from "./reports/overview.ts"
import { Profiles } from "./reports/profiles.ts"
import { RelationshipTypes } from "./records/relationship-types.ts"
import { Relationships } from "./records/relationships.ts"
import { Reminders } from "./records/reminders.ts"
import { Duplicates } from "./people/duplicates.ts"
import { GlobalSearch } from "./search/global-search.ts"
import { SearchIndex } from "./search/indexing.ts"
import { ListSearch } from "./search/list-search.ts"
import { NearNames } from "./search/near-names.ts"
import { Settings } from "./records/settings.ts"
import { Statistics } from "./reports/statistics.ts"
import { Tags } from "./records/tags.ts"
import { Tasks } from "./records/tasks.ts"
import { Timeline } from "./reports/timeline.ts"
import { Transactions } from "./store/transactions.ts"
import { Exporter } from "./export/exporter.ts"
import { Importer } from "./import/importer.ts"
import { Trash } from "./people/trash.ts"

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
