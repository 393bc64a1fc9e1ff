import type { Command } from "commander";

export function registerCopy(_program: Command): void {}
