import type { ViewName } from "../domain/views.ts"
import { agendaView } from "./agenda/agenda.ts"
import { duplicatesView } from "./duplicates/duplicates.ts"
import { mapView } from "./map/map.ts"
import { personView } from "./person/person.ts"
import type { View } from "./scene.ts"

/** The views that both a chat and /people show. Each page has them all, since they lead to each other. */
export const VIEWS: Record<ViewName, View> = {
  person: personView,
  agenda: agendaView,
  map: mapView,
  duplicates: duplicatesView
}
