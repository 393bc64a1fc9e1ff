//   const prisma = new PrismaClient(options).$extends(guardWrites());

import type { QueryExtension } from "../policy/authorizer/tag-models.ts";
import { isCleared, UnverifiedError } from "./by-hand.ts";
import { calls } from "./current-call.ts";

// Whatever is not known to be a read counts as a write. That includes raw SQL, which may be either.
const reads = /^(find(Unique|First)(OrThrow)?|findMany|count|aggregate|groupBy)$/;

/** A Prisma extension that refuses a write until the running handler has made the call that it must. */
export function guardWrites(): QueryExtension {
  return {
    name: "doorward-guard-writes",
    query: {
      async $allOperations({ model, operation, args, query }) {
        const call = calls.getStore();
        if (reads.test(operation) || (call !== undefined && isCleared(call))) return query(args as never);
        throw new UnverifiedError(
          `${model === undefined ? operation : `${model}.${operation}`} was refused: nothing has been authorized. ` +
            "Authorize first, or use withoutAuthorization() for work outside a request.",
        );
      },
    },
  };
}
