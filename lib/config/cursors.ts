import { z } from "zod";
import * as field from "./fields";

/** The cursor of a list that goes by a numeric id, and of one that goes by a name. */
export const idCursor = z.object({ cursor: field.optional(field.integer(1, 2 ** 31 - 1)) });
export const nameCursor = z.object({ cursor: field.optional(field.text(100)) });
