import { Readable } from "node:stream";
import { type Command, Option } from "commander";
import { Agent } from "@/lib/enforce/firewall/agent";
import { readPorts } from "@/lib/enforce/firewall/ports";
import { REMOVE_SCRIPT, TABLE } from "@/lib/enforce/firewall/scripts";
import { becomeSoleAgent } from "@/lib/enforce/firewall/sole-agent";
import { removeTable, requireNft } from "@/lib/enforce/firewall/table";
import { print } from "./print";
import { remoteServer } from "./remote-server";

type Flags = { ports?: string[]; exceptPorts?: string[]; dryRun?: boolean; remove?: boolean; site?: string };

const say = (text: string): void => console.error(text);
const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function registerFirewall(program: Command): void {
  const removal = new Option("--remove", "delete Doorward's table, and with it every ban in the kernel");
  program
    .command("firewall")
    .description("drop the packets of blocked addresses with nftables; reads DOORWARD_URL and DOORWARD_KEY")
    .option("--ports <list>", "only on these ports, such as 22,8000-8100 (default: all traffic)", repeated)
    .option("--except-ports <list>", "not on these ports, such as those of the appeal page", repeated)
    .option("--dry-run", "print what nft would be told, and change nothing")
    .addOption(removal.conflicts(["ports", "exceptPorts", "site"]))
    .option("--site <slug>", "the site (default: the key's)")
    .action((flags: Flags) => (flags.remove ? remove(flags) : enforce(flags, program.version()!)));
}

async function enforce(flags: Flags, version: string): Promise<void> {
  const ports = readPorts(flags);
  // The server expects an agent to call again, and would warn that a dry run had gone silent.
  const userAgent = `doorward-${flags.dryRun ? "dry-run" : "firewall"}/${version}`;
  const agent = new Agent({ ...remoteServer("read blocks"), site: flags.site, userAgent }, ports, say);
  if (flags.dryRun) return print(Readable.from([await agent.preview()]));

  await requireNft();
  await becomeSoleAgent();
  if (!ports.only && !ports.except)
    say("notice: a blocked visitor cannot reach an appeal page on this machine. See --except-ports.");
  const stopping = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stopping.abort());
  await agent.run(stopping.signal);
  say('Stopped. Bans stay in the kernel until they end; "doorward firewall --remove" lifts them.');
}

async function remove({ dryRun }: Flags): Promise<void> {
  if (dryRun) return print(Readable.from([REMOVE_SCRIPT]));
  await requireNft();
  await becomeSoleAgent();
  console.log(
    (await removeTable()) ? `Removed the table ${TABLE}.` : `There is no table ${TABLE} to remove.`,
  );
}
