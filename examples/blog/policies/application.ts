import { definePolicy } from "doorward/policy";
import type { User } from "../lib/data";

export const application = definePolicy<{ user: User | null }>("application");
