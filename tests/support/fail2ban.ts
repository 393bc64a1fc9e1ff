import { existsSync } from "node:fs";

export const FILTERS = "/etc/fail2ban/filter.d";
export const SAMPLE_LOGS = "/usr/lib/python3/dist-packages/fail2ban/tests/files/logs";
/** Debian's package, which has the sample logs. */
export const hasFail2ban = existsSync(SAMPLE_LOGS);
