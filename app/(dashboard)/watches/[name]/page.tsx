import { page } from "@/app/_guards/dashboard";
import { titleOf } from "@/app/_guards/title";
import { ActionForm } from "@/components/ui/action-form";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { PageHeader } from "@/components/ui/page-header";
import { withQuery } from "@/components/ui/with-query";
import { DeleteWatchButton } from "@/components/watches/delete-watch-button";
import { durationText, purposeOf, watchesHref } from "@/components/watches/describe-watch";
import { FailureAlert } from "@/components/watches/failure-alert";
import { ReplayCard } from "@/components/watches/replay-card";
import { VetoCard } from "@/components/watches/veto-card";
import { WatchFields } from "@/components/watches/watch-fields";
import { isBuiltInWatch, isOwnWatch } from "@/lib/sites/built-in";
import { byWatchName, findWatch } from "@/lib/spam/watches/find-watches";
import { listVetoes, recentFailures, vetoesInput } from "@/lib/spam/watches/vetoes";
import { updateWatchAction } from "../actions";

export const generateMetadata = titleOf("Watch", (_auth, params) => byWatchName.parse(params).name);

const input = byWatchName.extend(vetoesInput.shape);

export default page("watch.manage", { input, load: findWatch }, async (auth, query, watch) => {
  const { siteId: site, name } = watch;
  const failures = (await recentFailures(auth, watch)).filter((failure) => failure.watch === name);
  return (
    <>
      <PageHeader
        back={{ href: watchesHref(site), label: "Watches" }}
        title={name}
        description={purposeOf(watch)}
        actions={
          <>
            {auth.can("spamReport.show", { siteId: site }) && (
              <ButtonLink href={withQuery("/spam-reports", { site, watch: name })}>Its reports</ButtonLink>
            )}
            {!isBuiltInWatch(site, name) && <DeleteWatchButton site={site} name={name} />}
          </>
        }
      />
      <FailureAlert siteId={site} failures={failures} />
      <Card title="Settings" description="Changes apply at once. Reports already filed keep their bans.">
        <ActionForm
          key={site}
          action={updateWatchAction}
          values={{ site, name }}
          submitLabel="Save"
          successMessage="Watch saved"
        >
          <WatchFields watch={watch} />
        </ActionForm>
      </Card>
      <ReplayCard
        key={site}
        site={site}
        watch={name}
        limit={watch.limit}
        window={durationText(watch.windowSeconds)}
      />
      {!isOwnWatch(site, name) && auth.can("veto.show", { siteId: site }) && (
        <VetoCard watch={watch} query={query} {...await listVetoes(auth, watch, query)} />
      )}
    </>
  );
});
