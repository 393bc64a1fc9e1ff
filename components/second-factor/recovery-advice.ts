export const RECOVERY_ADVICE =
  "Each of these codes works once, in place of the app's. Keep them apart from your phone: they are not shown again.";
