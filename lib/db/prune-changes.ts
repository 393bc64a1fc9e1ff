import { CHANGES_KEPT_MS } from "./changes";
import { db, transaction } from "./index";

const AT_ONCE = 5000;

export async function pruneChanges(): Promise<void> {
  const old = { createdAt: { lt: new Date(Date.now() - CHANGES_KEPT_MS) } };
  for (;;) {
    const first = await db().change.findFirst({ orderBy: { id: "asc" } });
    if (!first || first.createdAt >= old.createdAt.lt) return;
    await transaction((tx) => tx.change.deleteMany({ where: { id: { lt: first.id + AT_ONCE }, ...old } }));
    await new Promise(setImmediate);
  }
}
