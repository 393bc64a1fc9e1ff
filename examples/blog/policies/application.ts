import { definePolicy } from "@doorward/kit/policy";
import type { User } from "../lib/data";

export const application = definePolicy<{ user: User | null }>("application");
