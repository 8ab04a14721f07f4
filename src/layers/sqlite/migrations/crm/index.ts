import { records } from "./001-records.ts"
import { builtInTypes } from "./002-built-in-types.ts"
import { search } from "./003-search.ts"
import { imports } from "./004-imports.ts"
import { nameParts } from "./005-name-parts.ts"
import { aliasNames } from "./006-alias-names.ts"
import { upkeep } from "./007-upkeep.ts"
import { searchSubjects } from "./008-search-subjects.ts"
import { times } from "./009-times.ts"
import { history } from "./010-history.ts"
import { petsAndLoans } from "./011-pets-and-loans.ts"
import { relationshipLabels } from "./012-relationship-labels.ts"
import { digestTime } from "./013-digest-time.ts"
import { photos } from "./014-photos.ts"
import { distinctPairs } from "./015-distinct-pairs.ts"
import { cards } from "./016-cards.ts"
import { totals } from "./017-totals.ts"

export const crmMigrations = [
  records,
  builtInTypes,
  search,
  imports,
  nameParts,
  aliasNames,
  upkeep,
  searchSubjects,
  times,
  history,
  petsAndLoans,
  relationshipLabels,
  digestTime,
  photos,
  distinctPairs,
  cards,
  totals
]
