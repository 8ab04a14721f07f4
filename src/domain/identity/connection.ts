/** How the user knows someone. */
import { describeRelationship } from "../records/relationship.ts"
import type { ContactId } from "../schema/fields.ts"

/** One step away from the user. */
export interface Step {
  readonly nearer: ContactId
  readonly further: ContactId
  /** What the further person is to the nearer. Without one, the nearer introduced them. */
  readonly type: string | null
}

const fromTheUser = (name: string, type: string | null) =>
  type === null
    ? `You met ${name} yourself`
    : name + describeRelationship("", type, "you").replace(/the (.+) of you$/, "your $1")

/** "Ada is your friend; Ada introduced you to Bo." */
export const describeConnection = (
  steps: ReadonlyArray<Step>,
  nameOf: (id: ContactId) => string,
  me: ContactId | undefined
): string => {
  const clauses = steps.map(({ nearer, further, type }) => {
    if (nearer === me) return fromTheUser(nameOf(further), type)
    return type === null
      ? `${nameOf(nearer)} introduced you to ${nameOf(further)}`
      : describeRelationship(nameOf(further), type, nameOf(nearer))
  })
  return `${clauses.join("; ")}.`
}
