import { installation } from "@/lib/config/settings";
import { db } from "@/lib/db";
import { InputError } from "@/lib/errors";
import type { PresetName } from "@/lib/events";
import { createKey } from "@/lib/identity/keys/create-key";
import { roleToGive } from "@/lib/identity/roles/held-roles";
import { digest } from "@/lib/identity/secrets";
import { createWatch } from "@/lib/spam/watches/set-watch";
import { excerpt } from "@/lib/text/excerpt";
import { type Auth, siteOf } from "@/policies";
import type { ConnectInput } from "./connect-input";
import { watchesLike } from "./preset-watches";
import { type Step, stepsFor } from "./steps";
import { presetsFor, TARGETS } from "./targets";

export interface Connection {
  key: { id: string; name: string; role: string };
  /** They hold the key itself, which is stored nowhere. */
  steps: Step[];
  /** The watches that were made, and those that stood already and are left as they were. */
  watches: { made: string[]; kept: string[] };
}

/** The key comes last, so that a failure leaves none that nobody has seen. */
export async function connect(auth: Auth, input: ConnectInput): Promise<Connection> {
  const { siteId: site } = await auth.authorize("apiKey.manage", { siteId: siteOf(auth, input.site) });
  const { role, label } = TARGETS[input.target];
  await auth.authorize("apiKey.create", await roleToGive(db(), role, site));

  const watches = await addPresets(auth, site, input);
  const name = excerpt(keyNameOf(input) ?? label, 99);
  const key = await createKey(auth, { name, role, site });
  const { id } = await db().apiKey.findUniqueOrThrow({ where: { hash: digest(key) }, select: { id: true } });
  const steps = stepsFor(input, { key, site, publicUrl: installation().url });
  return { key: { id, name, role }, steps, watches };
}

function keyNameOf(input: ConnectInput): string | undefined {
  if (input.target === "log") return `Log ${input.source}`;
  if (input.target === "firewall") return "Firewall";
  return "hosts" in input ? `${TARGETS[input.target].label} for ${input.hosts[0]}` : undefined;
}

async function addPresets(
  auth: Auth,
  site: string,
  { target, presets, observe }: ConnectInput,
): Promise<Connection["watches"]> {
  const useless = presets.find((preset) => !presetsFor(target).includes(preset));
  if (useless) throw new InputError("presets", `${useless} would count nothing from this connection`);
  const standing =
    presets.length > 0 ? await watchesLike(auth, site, presets) : new Map<PresetName, string>();
  const made = [...new Set(presets)].filter((preset) => !standing.has(preset));
  for (const preset of made) await createWatch(auth, { site, name: preset, preset, observe });
  return { made, kept: [...standing.values()] };
}
