"use server";

import { action } from "@/app/_guards/dashboard";
import { connect } from "@/lib/connect/connect";
import { connectInput } from "@/lib/connect/connect-input";
import { contactInput, lastContact } from "@/lib/connect/last-contact";
import { findKey } from "@/lib/identity/keys/manage-keys";
import { callersSite } from "@/lib/sites/list-sites";

export const connectAction = action("apiKey.manage", { input: connectInput, load: callersSite }, connect);

export const lastContactAction = action(
  "apiKey.manage",
  { input: contactInput, load: (auth, input) => findKey(auth, input) },
  lastContact,
);
