"use server";

import { action, currentExchange } from "@/app/_guards/dashboard";
import { changePassword, changePasswordInput } from "@/lib/identity/users/passwords";

export const changePasswordAction = action(
  "account.changePassword",
  { input: changePasswordInput },
  async (auth, input) => changePassword(auth, input, (await currentExchange()).client),
);
