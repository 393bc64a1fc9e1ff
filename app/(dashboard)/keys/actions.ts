"use server";

import { action } from "@/app/_guards/dashboard";
import { createKey, createKeyInput } from "@/lib/identity/keys/create-key";
import { byKeyId, findKey, revokeKey } from "@/lib/identity/keys/manage-keys";
import { placeOf } from "@/lib/identity/users/grants";

export const createKeyAction = action("apiKey.manage", { input: createKeyInput, load: placeOf }, createKey);
export const revokeKeyAction = action("apiKey.revoke", { input: byKeyId, load: findKey }, revokeKey);
