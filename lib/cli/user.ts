import type { Command } from "commander";
import { resetSecondFactor } from "@/lib/identity/second-factor/manage";
import { deactivateUser, reactivateUser } from "@/lib/identity/users/activation";
import { createUser, createUserInput } from "@/lib/identity/users/create-user";
import { grantInput, grantRole, revokeRole } from "@/lib/identity/users/grants";
import { resetPassword, resetPasswordInput } from "@/lib/identity/users/passwords";
import { byUserId, listPeople, type Person } from "@/lib/identity/users/people";
import type { Auth } from "@/policies";
import { printColumns } from "./columns";
import { readPassword } from "./read-password";
import { asOperator, parseArguments } from "./run";

const NAMES = { id: "USER", email: "EMAIL", password: "password" };
const USER = "an email, or an id from `user list`";

const placeOf = (site: string | null | undefined): string => (site ? `on ${site}` : "everywhere");

function withRole(command: Command): Command {
  return command
    .requiredOption("--role <role>", "admin, moderator, viewer or a role of your own")
    .option("--site <slug>", "the role holds on this site only (default: everywhere)");
}

export function registerUser(program: Command): void {
  const user = program.command("user").description("manage users");
  const about = (name: string, description: string): Command =>
    user.command(name).argument("<user>", USER).description(description);

  withRole(user.command("create <email>"))
    .description("create a user who signs in with a password")
    .requiredOption("--password-stdin", "read the password from standard input")
    .action(async (email: string, options: object) => {
      const input = parseArguments(
        createUserInput,
        { ...options, email, password: await readPassword() },
        NAMES,
      );
      await asOperator((auth) => createUser(auth, input));
      console.log(`Created ${input.email} as ${input.role} ${placeOf(input.site)}.`);
    });

  user
    .command("list")
    .description("list the users and their roles")
    .action(async () =>
      printColumns([["ID", "USER", "STATUS", "ROLES"], ...(await asOperator(everyone)).map(rowOf)]),
    );

  about("reset-password", "set a user's password, which ends their sign-ins")
    .requiredOption("--password-stdin", "read the password from standard input")
    .action(async (id: string) => {
      const input = parseArguments(resetPasswordInput, { id, password: await readPassword() }, NAMES);
      const { label, status, hasSecondFactor } = await asOperator((auth) => resetPassword(auth, input));
      console.log(`Set the password of ${label}, and ended their sign-ins.`);
      if (hasSecondFactor)
        console.error("They still need their second factor: see `doorward user reset-second-factor`.");
      if (status === "deactivated") console.error("The user is deactivated: see `doorward user reactivate`.");
    });

  about("reset-second-factor", "remove a user's second factor, which ends their sign-ins").action(
    async (id: string) => {
      const input = parseArguments(byUserId, { id }, NAMES);
      const { label } = await asOperator((auth) => resetSecondFactor(auth, input));
      console.log(`Removed the second factor of ${label}, and ended their sign-ins.`);
      console.log("Their password alone signs them in, until they set up another.");
    },
  );

  withRole(about("grant", "give a user a role")).action(async (id: string, options: object) => {
    const input = parseArguments(grantInput, { ...options, id }, NAMES);
    await asOperator((auth) => grantRole(auth, input));
    console.log(`${input.id} now holds ${input.role} ${placeOf(input.site)}.`);
  });

  withRole(about("revoke", "take a role from a user")).action(async (id: string, options: object) => {
    const input = parseArguments(grantInput, { ...options, id }, NAMES);
    await asOperator((auth) => revokeRole(auth, input));
    console.log(`${input.id} no longer holds ${input.role} ${placeOf(input.site)}.`);
  });

  about("deactivate", "end a user's sign-ins and refuse new ones").action(async (id: string) => {
    const input = parseArguments(byUserId, { id }, NAMES);
    await asOperator((auth) => deactivateUser(auth, input));
    console.log(`${input.id} is deactivated.`);
  });

  about("reactivate", "let a deactivated user sign in again").action(async (id: string) => {
    const input = parseArguments(byUserId, { id }, NAMES);
    await asOperator((auth) => reactivateUser(auth, input));
    console.log(`${input.id} is active.`);
  });
}

async function everyone(auth: Auth, cursor?: string): Promise<Person[]> {
  const { people, nextCursor } = await listPeople(auth, { cursor });
  return nextCursor === null ? people : [...people, ...(await everyone(auth, nextCursor))];
}

function rowOf({ id, label, status, grants, providerRoles }: Person): string[] {
  const roles = [
    ...grants.map(({ role, siteId }) => `${role} ${placeOf(siteId)}`),
    ...providerRoles.map((role) => `${role} from the provider`),
  ];
  return [id, label, status, roles.join(", ") || "none"];
}
