import * as Effect from "effect/Effect"
import { Pet, PetFields } from "../domain/records/pet.ts"
import { ContactDetails } from "../services/crm/records/contact-details.ts"
import { cardActions } from "./framework/record-actions.ts"
import { defineManageTool } from "./framework/tool.ts"

const pets = Effect.map(ContactDetails, (details) => details.pets)
// Unlike a phone number, a pet can move to another home.
const { add, remove, ...actions } = cardActions(Pet, pets, PetFields, { staysWithContact: false })

export const petManage = defineManageTool({
  name: "pet_manage",
  title: "Manage pets",
  description:
    'A person\'s pets. create needs contact_id and name; give the species ("dog") even with a breed, so that search finds it. id may be its name.',
  tags: ["contacts"],
  actions: { create: add, ...actions, delete: remove }
})
