"use server";

import { action } from "@/app/_guards/dashboard";
import { forgetEnforcer } from "@/lib/enforce/enforcers/enforcers";
import { callersSite } from "@/lib/sites/list-sites";
import { byFollower, forgetFollower } from "@/lib/spam/followers/followers";

export const forgetFollowerAction = action(
  "watch.manage",
  { input: byFollower, load: callersSite },
  forgetFollower,
);

export const forgetEnforcerAction = action(
  "watch.manage",
  { input: byFollower, load: callersSite },
  forgetEnforcer,
);
