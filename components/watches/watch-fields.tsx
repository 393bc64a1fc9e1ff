import type { ReactElement } from "react";
import { Checkbox } from "@/components/ui/checkbox";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { settings } from "@/lib/config/settings";
import type { Watch } from "@/lib/db";
import { isOwnWatch } from "@/lib/sites/built-in";
import { selectorOf } from "@/lib/spam/watches/selector";
import { durationText } from "./describe-watch";
import { SelectorFields } from "./selector-fields";

function recipientsHint(): string {
  const { smtpUrl, adminEmails } = settings();
  if (!smtpUrl) return "Separated by commas. No mail goes out until DOORWARD_SMTP_URL is set.";
  return `Separated by commas. Left empty, ${adminEmails.length > 0 ? "DOORWARD_ADMIN_EMAILS get the mail" : "nobody gets mail"}.`;
}

export function WatchFields({ watch }: { watch?: Watch }): ReactElement {
  const own = watch !== undefined && isOwnWatch(watch.siteId, watch.name);
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field
          name="limit"
          label="Limit"
          hint="How many attempts are allowed. The next one files a report, so with 0 the first does."
        >
          <Input required type="number" min={own ? 1 : 0} defaultValue={watch?.limit ?? 10} />
        </Field>
        <Field name="window" label="Window" hint="How far back attempts count, such as 60s, 15m or 4h.">
          <Input required defaultValue={durationText(watch?.windowSeconds ?? 60)} />
        </Field>
        <Field
          name="ban"
          label="Ban length"
          hint="Such as 1h or 30d. Left empty, a ban lasts until it is cleared."
        >
          <Input defaultValue={durationText(watch?.banSeconds)} placeholder="Until cleared" />
        </Field>
        <Field
          name="maxBan"
          label="Longest ban"
          hint="A repeat offender's ban doubles each time, up to this."
        >
          <Input defaultValue={durationText(watch?.maxBanSeconds)} placeholder="No doubling" />
        </Field>
        {!own && (
          <Field name="by" label="Count by" hint="An attempt with no abuser id always counts by address.">
            <Select defaultValue={watch?.countBy ?? "address"}>
              <option value="address">Address</option>
              <option value="abuser">Abuser, across addresses</option>
            </Select>
          </Field>
        )}
        <Field name="recipients" label="Recipients" hint={recipientsHint()}>
          <Input
            inputMode="email"
            autoCapitalize="none"
            defaultValue={watch?.recipients.replaceAll(",", ", ")}
          />
        </Field>
      </div>
      {!own && (
        <SelectorFields
          selector={watch ? selectorOf(watch) : null}
          distinct={watch?.distinct ?? null}
          spareCrawlers={watch?.spareCrawlers ?? false}
        />
      )}
      <Checkbox
        name="observe"
        label="Observe only"
        hint={`Reports are listed and mailed, but nobody is blocked.${own ? " This takes the protection off Doorward itself." : ""}`}
        defaultChecked={watch?.observe}
      />
    </>
  );
}
