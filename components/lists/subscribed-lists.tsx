"use client";

import { Rss } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { removeListAction, syncListAction } from "@/app/(dashboard)/lists/actions";
import { useAutoRefresh } from "@/components/spam-reports/use-auto-refresh";
import { ActionButton } from "@/components/ui/action-button";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { RelativeTime } from "@/components/ui/relative-time";
import { withQuery } from "@/components/ui/with-query";
import { formatDuration } from "@/lib/config/duration";
import { describeSync, entriesText } from "@/lib/lists/subscriptions/describe-sync";
import type { ListedSubscription } from "@/lib/lists/subscriptions/find-lists";

interface SubscribedListsProps {
  lists: ListedSubscription[];
  readsReports: boolean;
  children: ReactNode;
}

export function SubscribedLists({ lists, readsReports, children }: SubscribedListsProps): ReactElement {
  useAutoRefresh(false);
  return (
    <Card flush>
      {lists.length === 0 ? (
        <EmptyState
          icon={<Rss />}
          title="No subscribed lists"
          description="Doorward subscribes to none by itself. Add the URL of any list that it can import."
        />
      ) : (
        <ul aria-label="Subscribed lists" className="divide-y">
          {lists.map((list) => (
            <li
              key={list.id}
              className="flex flex-wrap items-start justify-between gap-x-6 gap-y-2 px-4 py-3"
            >
              <ListFacts {...list} />
              <ListActions list={list} readsReports={readsReports} />
            </li>
          ))}
        </ul>
      )}
      {children}
    </Card>
  );
}

function ListFacts(list: ListedSubscription): ReactElement {
  const { syncedAt, lastError, skipped } = list;
  return (
    <div className="min-w-0 flex-1 basis-72 space-y-0.5 wrap-anywhere">
      <div className="flex flex-wrap items-center gap-x-2">
        <span className="font-medium">{list.name}</span>
        {list.fetching || (!syncedAt && !lastError) ? (
          <Badge tone="accent">Fetching</Badge>
        ) : (
          <Badge tone={lastError ? "danger" : "success"}>{lastError ? "Not updated" : "Up to date"}</Badge>
        )}
        <span className="font-mono text-xs text-muted">{list.source}</span>
      </div>
      <p className="text-muted">
        {syncedAt && (
          <>
            {entriesText(list.entries)}, fetched <RelativeTime date={syncedAt} />.{" "}
          </>
        )}
        Every {formatDuration(list.everySeconds * 1000)}, next <RelativeTime date={list.dueAt} />.
      </p>
      {skipped > 0 && (
        <p className="text-xs text-muted">
          Skipped: {skipped.toLocaleString("en-US")}. {list.firstSkip}
        </p>
      )}
      {lastError && <p className="text-xs text-danger">{lastError}</p>}
    </div>
  );
}

function ListActions({
  list,
  readsReports,
}: {
  list: ListedSubscription;
  readsReports: boolean;
}): ReactElement {
  const { siteId: site, name, watch, shrankTo } = list;
  const fetching = { size: "sm", action: syncListAction, successMessage: describeSync } as const;
  return (
    <div className="flex flex-wrap gap-2">
      {readsReports && list.entries > 0 && (
        <ButtonLink size="sm" href={withQuery("/spam-reports", { site, watch })}>
          Its reports
        </ButtonLink>
      )}
      {shrankTo !== null && (
        <ActionButton
          {...fetching}
          input={{ site, name, force: true }}
          confirm={{
            title: `Accept the shorter list ${name}?`,
            description: `It had ${entriesText(shrankTo)} at the last try. All that it has dropped is let in.`,
            label: "Accept list",
          }}
        >
          Accept
        </ActionButton>
      )}
      <ActionButton {...fetching} aria-label={`Fetch now: ${name}`} input={{ site, name }}>
        Fetch now
      </ActionButton>
      <ActionButton
        size="sm"
        aria-label={`Remove ${name}`}
        action={removeListAction}
        input={{ site, name }}
        confirm={{
          title: `Remove the list ${name}?`,
          description: "Its blocks are lifted, and Doorward forgets which of its entries were cleared.",
          label: "Remove list",
        }}
        successMessage="List removed"
      >
        Remove
      </ActionButton>
    </div>
  );
}
