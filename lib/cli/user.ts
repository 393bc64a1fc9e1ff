import type { Command } from "commander";
import { createUser, createUserInput } from "@/lib/identity/users/create-user";
import { readPassword } from "./read-password";
import { asOperator, parseArguments } from "./run";

export function registerUser(program: Command): void {
  const user = program.command("user").description("manage users");
  user
    .command("create <email>")
    .description("create a user who signs in with a password")
    .requiredOption("--role <role>", "admin, moderator, viewer or a role of your own")
    .option("--site <slug>", "grant the role on this site only (default: everywhere)")
    .requiredOption("--password-stdin", "read the password from standard input")
    .action(async (email: string, options: object) => {
      const values = { ...options, email, password: await readPassword() };
      const input = parseArguments(createUserInput, values, { email: "EMAIL", password: "password" });
      await asOperator((auth) => createUser(auth, input));
      console.log(
        `Created ${input.email} as ${input.role} ${input.site ? `on ${input.site}` : "everywhere"}.`,
      );
    });
}
