import * as Layer from "effect/Layer"
import { Exporter } from "../services/crm/export/exporter.ts"
import { Erasure } from "../services/crm/history/erasure.ts"
import { Forgetting } from "../services/crm/history/forgetting.ts"
import { History } from "../services/crm/history/history.ts"
import { Recorder } from "../services/crm/history/recorder.ts"
import { Undo } from "../services/crm/history/undo.ts"
import { Importer } from "../services/crm/import/importer.ts"
import { ContactNames } from "../services/crm/people/contact-names.ts"
import { Duplicates } from "../services/crm/people/duplicates.ts"
import { Merging } from "../services/crm/people/merging.ts"
import { ContactShortcuts } from "../services/crm/people/shortcuts.ts"
import { Activities } from "../services/crm/records/activities.ts"
import { ActivityTypes } from "../services/crm/records/activity-types.ts"
import { ContactDetails } from "../services/crm/records/contact-details.ts"
import { Contacts } from "../services/crm/records/contacts.ts"
import { Debts } from "../services/crm/records/debts.ts"
import { Food } from "../services/crm/records/food.ts"
import { FormerDetails } from "../services/crm/records/former-details.ts"
import { Gifts } from "../services/crm/records/gifts.ts"
import { LifeEvents } from "../services/crm/records/life-events.ts"
import { Notes } from "../services/crm/records/notes.ts"
import { NotificationSources } from "../services/crm/records/notification-sources.ts"
import { Notifications } from "../services/crm/records/notifications.ts"
import { Photos } from "../services/crm/records/photos.ts"
import { RelationshipTypes } from "../services/crm/records/relationship-types.ts"
import { Relationships } from "../services/crm/records/relationships.ts"
import { Reminders } from "../services/crm/records/reminders.ts"
import { Settings } from "../services/crm/records/settings.ts"
import { Tags } from "../services/crm/records/tags.ts"
import { Tasks } from "../services/crm/records/tasks.ts"
import { Agenda } from "../services/crm/reports/agenda.ts"
import { Attention } from "../services/crm/reports/attention.ts"
import { Birthdays } from "../services/crm/reports/birthdays.ts"
import { ContactList } from "../services/crm/reports/contact-list.ts"
import { Glance } from "../services/crm/reports/glance.ts"
import { Overview } from "../services/crm/reports/overview.ts"
import { Profiles } from "../services/crm/reports/profiles.ts"
import { RelationshipMap } from "../services/crm/reports/relationship-map.ts"
import { Statistics } from "../services/crm/reports/statistics.ts"
import { Timeline } from "../services/crm/reports/timeline.ts"
import { GlobalSearch } from "../services/crm/search/global-search.ts"
import { SearchIndex } from "../services/crm/search/indexing.ts"
import { ListSearch } from "../services/crm/search/list-search.ts"
import { NearNames } from "../services/crm/search/near-names.ts"
import { RecordNames } from "../services/crm/search/record-names.ts"
import { Journal } from "../services/crm/store/journal.ts"
import { Transactions } from "../services/crm/store/transactions.ts"
import { Upkeep } from "../services/crm/upkeep/upkeep.ts"

/**
 * Every service of one CRM, over whichever database it is given. Each tier uses those below it. A CRM is built for every
 * account and guest, and listing `dependencies` on each service instead would make that several times slower.
 */
export const CrmServices = Layer.mergeAll(Erasure.Default, Exporter.Default, Importer.Default, Overview.Default).pipe(
  Layer.provideMerge(Layer.mergeAll(Forgetting.Default, Notifications.Default, Undo.Default)),
  Layer.provideMerge(Layer.mergeAll(ContactShortcuts.Default, Profiles.Default, Transactions.Default)),
  Layer.provideMerge(
    Layer.mergeAll(
      Agenda.Default,
      ContactList.Default,
      Contacts.Default,
      Merging.Default,
      NotificationSources.Default,
      RelationshipMap.Default,
      Statistics.Default,
      Timeline.Default,
      Upkeep.Default
    )
  ),
  Layer.provideMerge(
    Layer.mergeAll(
      Activities.Default,
      Birthdays.Default,
      ContactNames.Default,
      Debts.Default,
      Gifts.Default,
      Glance.Default,
      History.Default,
      LifeEvents.Default,
      Attention.Default,
      Notes.Default,
      RecordNames.Default,
      Relationships.Default,
      Reminders.Default
    )
  ),
  Layer.provideMerge(
    Layer.mergeAll(
      ActivityTypes.Default,
      ContactDetails.Default,
      Duplicates.Default,
      Food.Default,
      GlobalSearch.Default,
      ListSearch.Default,
      Photos.Default,
      RelationshipTypes.Default,
      Tags.Default,
      Tasks.Default
    )
  ),
  Layer.provideMerge(FormerDetails.Default),
  Layer.provideMerge(Settings.Default),
  Layer.provideMerge(Layer.mergeAll(Journal.Default, NearNames.Default, Recorder.Default, SearchIndex.Default))
)
