import { page } from "@/app/_guards/dashboard";
import { titleOf } from "@/app/_guards/title";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { DescriptionList } from "@/components/ui/description-list";
import { PageHeader } from "@/components/ui/page-header";
import { RelativeTime } from "@/components/ui/relative-time";
import { withQuery } from "@/components/ui/with-query";
import { UserActions } from "@/components/users/user-actions";
import { UserGrants } from "@/components/users/user-grants";
import { UserStatus } from "@/components/users/user-status";
import { byUserId, findPerson } from "@/lib/identity/users/people";
import { siteInput } from "@/lib/sites/list-sites";

export const generateMetadata = titleOf(
  "User",
  async (auth, params) => (await findPerson(auth, byUserId.parse(params))).label,
);

const input = byUserId.extend(siteInput.shape);

export default page("user.show", { input, load: findPerson }, (auth, { site }, person) => {
  const { id, label, name, issuer, status, hasSecondFactor, createdAt, lastSignInAt } = person;
  const theirSite = person.grants.find(({ siteId }) => auth.can("access.explore", { siteId }))?.siteId;
  const explorable = theirSite !== undefined || auth.can("access.explore", { siteId: null });
  const links = (
    <>
      {explorable && (
        <ButtonLink size="sm" href={withQuery("/explorer", { user: id, site: theirSite ?? site })}>
          Explore access
        </ButtonLink>
      )}
      {auth.can("auditEvent.list") && (
        <ButtonLink size="sm" href={withQuery("/audit", { target: `user:${id}`, site })}>
          History
        </ButtonLink>
      )}
    </>
  );
  return (
    <>
      <PageHeader
        back={{ href: withQuery("/users", { site }), label: "Users" }}
        title={label}
        actions={<UserActions auth={auth} person={person} />}
      />
      <Card title="Account" actions={links} className="wrap-anywhere">
        <DescriptionList
          items={[
            { label: "Status", value: <UserStatus status={status} /> },
            { label: "Name", value: name ?? undefined },
            {
              label: "Signs in with",
              value: issuer ?? (hasSecondFactor ? "A password and a code" : "A password"),
            },
            { label: "Last sign-in", value: lastSignInAt ? <RelativeTime date={lastSignInAt} /> : "Never" },
            { label: "Created", value: <RelativeTime date={createdAt} /> },
          ]}
        />
      </Card>
      <UserGrants auth={auth} person={person} site={site} />
    </>
  );
});
