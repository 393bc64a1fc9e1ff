import { db, transaction } from "@/lib/db";
import { newSecret } from "../secrets";

/** The secret that seals cookies when `DOORWARD_SECRET` is unset: made once, and shared by every instance. */
export async function storedSecret(): Promise<string> {
  const where = { name: "secret" };
  const setting =
    (await db().setting.findUnique({ where })) ??
    (await transaction((tx) =>
      tx.setting.upsert({ where, create: { ...where, value: newSecret() }, update: {} }),
    ));
  return setting.value;
}
