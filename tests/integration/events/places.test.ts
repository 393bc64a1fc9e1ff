import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { atlasWarnings } from "@/lib/spam/places/locate-reports";
import { block, openDoorward, reports } from "../../support/in-process";
import { writeMmdb } from "../../support/mmdb";
import { scratchFolder } from "../../support/processes";

async function open() {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [countries, networks] = [join(folder, "made up countries.mmdb"), join(folder, "networks.mmdb")];
  writeMmdb(countries, {
    "192.0.2.0/24": { country: { iso_code: "AQ" } },
    "2001:db8::/32": { country_code: "BV" },
  });
  writeMmdb(networks, {
    "192.0.2.0/25": {
      autonomous_system_number: 4_200_000_001,
      autonomous_system_organization: "Made-up Net",
    },
    "2001:db8::/32": { asn: "AS64500", as_name: "Made-up Six" },
  });
  await openDoorward({ env: { DOORWARD_GEOIP_DB: `${countries}, ${networks}` } });
  for (const ip of ["192.0.2.7", "192.0.2.128/25", "203.0.113.7", "2001:db8::/48"]) await block(ip);
  return { countries };
}

const found = async (filters: object) => (await reports({ sort: "address", ...filters })).map(({ ip }) => ip);

test("a report has the country and the network that the operator's files give, and they filter the list", async () => {
  await open();
  expect(await reports({ sort: "address" })).toMatchObject([
    { country: "AQ", asn: 4_200_000_001, asName: "Made-up Net" },
    { country: "AQ", asn: null, asName: null },
    { country: null, asn: null, asName: null },
    { country: "BV", asn: 64500, asName: "Made-up Six" },
  ]);
  expect(await found({ country: "aq" })).toEqual(["192.0.2.7", "192.0.2.128/25"]);
  expect(await found({ asn: "AS64500" })).toEqual(["2001:db8::/48"]);
  expect(await found({ country: "AQ", asn: 4_200_000_001 })).toEqual(["192.0.2.7"]);
});

test("a file that is replaced is read again, and a bad one is a warning", async () => {
  const { countries } = await open();
  expect([await found({ country: "BV" }), await atlasWarnings()]).toEqual([["2001:db8::/48"], []]);
  writeMmdb(countries, { "203.0.113.0/24": { country: "BV" } }, 1_800_000_000);
  expect(await found({ country: "BV" })).toEqual(["203.0.113.7"]);
  writeFileSync(countries, "<html>");
  expect(await atlasWarnings()).toMatchObject([
    { message: expect.stringContaining("countries.mmdb is not") },
  ]);
  expect(await found({ country: "BV" })).toEqual(["203.0.113.7"]);
});

test("without the files a report has no place, and the filters say why", async () => {
  await openDoorward();
  await block("192.0.2.7");
  expect((await reports())[0]).not.toHaveProperty("country");
  await expect(reports({ country: "AQ" })).rejects.toThrow(/DOORWARD_GEOIP_DB/);
});
