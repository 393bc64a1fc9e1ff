import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Input } from "@/components/ui/input";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { FailureAlert } from "@/components/watches/failure-alert";
import { PresetDialog } from "@/components/watches/preset-dialog";
import { TryOnLog } from "@/components/watches/try-on-log";
import { WatchFields } from "@/components/watches/watch-fields";
import { WatchTable } from "@/components/watches/watch-table";
import { nameCursor } from "@/lib/config/cursors";
import { chosenSite, siteInput } from "@/lib/sites/list-sites";
import { listWatches } from "@/lib/spam/watches/find-watches";
import { recentFailures } from "@/lib/spam/watches/vetoes";
import { createWatchAction } from "./actions";

export const metadata: Metadata = { title: "Watches" };

export default page(
  "watch.manage",
  { input: siteInput.extend(nameCursor.shape), load: chosenSite },
  async (auth, input, site) => {
    const [watches, failures] = await Promise.all([
      listWatches(auth, site, input.cursor),
      recentFailures(auth, site),
    ]);
    return (
      <>
        <PageHeader
          title="Watches"
          description="A watch counts one kind of attempt, and files a spam report when someone passes its limit."
          actions={
            <>
              <PresetDialog site={site.siteId} action={createWatchAction} />
              <FormDialog
                wide
                trigger={<Button variant="primary">New watch</Button>}
                title="New watch"
                action={createWatchAction}
                values={{ site: site.siteId }}
                submitLabel="Create watch"
                successMessage="Watch created"
              >
                <Field name="name" label="Name" hint="Such as comments. It cannot be changed.">
                  <Input required maxLength={63} autoCapitalize="none" className="font-mono" />
                </Field>
                <WatchFields />
                <TryOnLog site={site.siteId} />
              </FormDialog>
            </>
          }
        />
        <FailureAlert siteId={site.siteId} failures={failures} />
        <WatchTable watches={watches.data} failures={failures}>
          <Pager {...pageLinks("/watches", input, watches)} />
        </WatchTable>
      </>
    );
  },
);
