//   const prisma = new PrismaClient(options).$extends(tagModels());
//   auth.can("update", await prisma.post.findFirstOrThrow());

import { refuseUnknownOptions } from "../options.ts";
import { isObject } from "../plain-object.ts";

export interface QueryExtension {
  name: string;
  query: { $allOperations(call: QueryCall): Promise<unknown> };
}

export interface QueryCall {
  model?: string;
  operation: string;
  args: unknown;
  query: (args: never) => PromiseLike<unknown>;
}

// Beside the rows rather than on them: React refuses to send an object with a symbol key to the browser, and a
// string key could be forged by input.
const MODELS = Symbol.for("doorward.models");
const models = ((globalThis as { [MODELS]?: WeakMap<object, string> })[MODELS] ??= new WeakMap());

const returnsRows = /^(find(Unique|First|Many)(OrThrow)?|create|update|upsert|delete|\w+AndReturn)$/;

/** A Prisma extension that remembers each row's model, so that a `BlogPost` row finds the policy `blogPost`. */
export function tagModels(options?: never): QueryExtension {
  refuseUnknownOptions("tagModels()", options, []);
  return {
    name: "doorward-tag-models",
    query: {
      async $allOperations({ model, operation, args, query }) {
        const result = await query(args as never);
        if (model !== undefined && returnsRows.test(operation)) {
          const policy = model.charAt(0).toLowerCase() + model.slice(1);
          for (const row of [result].flat()) if (isObject(row)) models.set(row, policy);
        }
        return result;
      },
    },
  };
}

export function taggedPolicyOf(record: object): string | undefined {
  return models.get(record);
}
