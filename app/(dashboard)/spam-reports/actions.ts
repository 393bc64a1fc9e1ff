"use server";

import { action } from "@/app/_guards/dashboard";
import { allowReports, allowReportsInput } from "@/lib/spam/allow/allow-reports";
import { clearAndCheck } from "@/lib/spam/addresses/still-blocked";
import { allowReportedAddress, allowReportInput } from "@/lib/spam/allow/allow-rules";
import { addNote, noteInput } from "@/lib/spam/reports/add-note";
import { changeExpiry, changeExpiryInput, widenInput, widenReport } from "@/lib/spam/reports/amend-report";
import { blockAddress, blockInput } from "@/lib/spam/reports/block-address";
import { confirmations, confirmBlock } from "@/lib/spam/reports/confirm-block";
import { extendInput, extendReports } from "@/lib/spam/reports/extend-reports";
import { byIds, findFirstReport, findReport } from "@/lib/spam/reports/find-report";
import { restoreReports } from "@/lib/spam/reports/restore-reports";
import { selectInput, selectReports } from "@/lib/spam/reports/select-reports";
import { callersSite } from "@/lib/sites/list-sites";

export const blockAddressAction = action(
  "spamReport.create",
  { input: blockInput.extend(confirmations), load: callersSite },
  (auth, input) => {
    confirmBlock(auth, input.ip, input);
    return blockAddress(auth, input);
  },
);

export const clearReportsAction = action(
  "spamReport.clear",
  { input: byIds, load: findFirstReport },
  clearAndCheck,
);

export const restoreReportsAction = action(
  "spamReport.restore",
  { input: byIds, load: findFirstReport },
  restoreReports,
);

export const changeExpiryAction = action(
  "spamReport.changeExpiry",
  { input: changeExpiryInput, load: findReport },
  changeExpiry,
);

export const selectReportsAction = action(
  "spamReport.show",
  { input: selectInput, load: callersSite },
  selectReports,
);

export const extendReportsAction = action(
  "spamReport.changeExpiry",
  { input: extendInput, load: findFirstReport },
  extendReports,
);

export const allowReportsAction = action(
  "spamReport.allow",
  { input: allowReportsInput, load: findFirstReport },
  allowReports,
);

export const widenReportAction = action(
  "spamReport.widen",
  { input: widenInput, load: findReport },
  widenReport,
);

export const allowReportAction = action(
  "spamReport.allow",
  { input: allowReportInput, load: findReport },
  allowReportedAddress,
);

export const addNoteAction = action("spamReport.annotate", { input: noteInput, load: findReport }, addNote);
