"use server";

import { action } from "@/app/_guards/dashboard";
import { byImportId, findImport, undoImport } from "@/lib/lists/imports/undo-import";

export const undoImportAction = action(
  "importBatch.manage",
  { input: byImportId, load: (auth, input) => findImport(auth, input) },
  undoImport,
);
