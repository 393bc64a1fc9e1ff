-- CreateTable
CREATE TABLE "GateContact" (
    "keyId" TEXT NOT NULL,
    "siteId" TEXT NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,
    "visitor" TEXT,
    "problem" TEXT,

    CONSTRAINT "GateContact_pkey" PRIMARY KEY ("keyId")
);

-- CreateTable
CREATE TABLE "MinuteSum" (
    "siteId" TEXT NOT NULL,
    "minute" INTEGER NOT NULL,
    "watch" TEXT NOT NULL,
    "reports" INTEGER NOT NULL,

    CONSTRAINT "MinuteSum_pkey" PRIMARY KEY ("minute","siteId","watch")
);

-- CreateTable
CREATE TABLE "TrafficSum" (
    "step" INTEGER NOT NULL,
    "start" INTEGER NOT NULL,
    "siteId" TEXT NOT NULL,
    "watch" TEXT NOT NULL,
    "requests" DOUBLE PRECISION NOT NULL,
    "refusals" DOUBLE PRECISION NOT NULL,
    "attempts" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "TrafficSum_pkey" PRIMARY KEY ("step","start","siteId","watch")
);

-- CreateTable
CREATE TABLE "TopSum" (
    "siteId" TEXT NOT NULL,
    "step" INTEGER NOT NULL,
    "start" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "refusals" DOUBLE PRECISION NOT NULL,
    "attempts" DOUBLE PRECISION NOT NULL,
    "grewAt" INTEGER,

    CONSTRAINT "TopSum_pkey" PRIMARY KEY ("siteId","step","start","kind","name")
);

-- CreateTable
CREATE TABLE "NearLimit" (
    "key" TEXT NOT NULL,
    "siteId" TEXT NOT NULL,
    "watch" TEXT NOT NULL,
    "ip" TEXT NOT NULL,
    "abuserId" TEXT,
    "attempts" INTEGER NOT NULL,
    "share" DOUBLE PRECISION NOT NULL,
    "at" DOUBLE PRECISION NOT NULL,
    "expiresAt" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "NearLimit_pkey" PRIMARY KEY ("key")
);

-- CreateIndex
CREATE INDEX "GateContact_siteId_idx" ON "GateContact"("siteId");

-- CreateIndex
CREATE INDEX "TrafficSum_siteId_step_start_idx" ON "TrafficSum"("siteId", "step", "start");

-- CreateIndex
CREATE INDEX "TopSum_step_start_idx" ON "TopSum"("step", "start");

-- CreateIndex
CREATE INDEX "TopSum_grewAt_idx" ON "TopSum"("grewAt");

-- CreateIndex
CREATE INDEX "NearLimit_siteId_share_at_idx" ON "NearLimit"("siteId", "share", "at");

-- CreateIndex
CREATE INDEX "NearLimit_expiresAt_idx" ON "NearLimit"("expiresAt");

-- CreateIndex
CREATE INDEX "HourSum_hour_idx" ON "HourSum"("hour");

-- AddForeignKey
ALTER TABLE "GateContact" ADD CONSTRAINT "GateContact_keyId_fkey" FOREIGN KEY ("keyId") REFERENCES "ApiKey"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- As with "HourSum", triggers keep this sum, whoever writes a report.
CREATE FUNCTION "SpamReport_minute_insert"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO "MinuteSum" AS "kept" ("siteId", "minute", "watch", "reports")
    SELECT "siteId", floor(extract(epoch FROM "createdAt") / 60)::int, "watch", count(*) FROM "added"
    WHERE "importId" IS NULL GROUP BY 1, 2, 3
    ON CONFLICT ("minute", "siteId", "watch") DO UPDATE SET "reports" = "kept"."reports" + excluded."reports";
    RETURN NULL;
END $$;

CREATE TRIGGER "SpamReport_minute_insert" AFTER INSERT ON "SpamReport" REFERENCING NEW TABLE AS "added"
FOR EACH STATEMENT EXECUTE FUNCTION "SpamReport_minute_insert"();

CREATE FUNCTION "SpamReport_minute_delete"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE "MinuteSum" AS "kept" SET "reports" = "kept"."reports" - "gone"."reports" FROM (
        SELECT "siteId", floor(extract(epoch FROM "createdAt") / 60)::int AS "minute", "watch", count(*) AS "reports"
        FROM "removed" WHERE "importId" IS NULL GROUP BY 1, 2, 3
    ) AS "gone"
    WHERE ("kept"."minute", "kept"."siteId", "kept"."watch") = ("gone"."minute", "gone"."siteId", "gone"."watch");
    RETURN NULL;
END $$;

CREATE TRIGGER "SpamReport_minute_delete" AFTER DELETE ON "SpamReport" REFERENCING OLD TABLE AS "removed"
FOR EACH STATEMENT EXECUTE FUNCTION "SpamReport_minute_delete"();

CREATE FUNCTION "SpamReport_minute_update"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE "MinuteSum" SET "reports" = "reports" - 1 WHERE OLD."importId" IS NULL
    AND ("minute", "siteId", "watch") = (floor(extract(epoch FROM OLD."createdAt") / 60)::int, OLD."siteId", OLD."watch");
    INSERT INTO "MinuteSum" AS "kept" ("siteId", "minute", "watch", "reports")
    SELECT NEW."siteId", floor(extract(epoch FROM NEW."createdAt") / 60)::int, NEW."watch", 1 WHERE NEW."importId" IS NULL
    ON CONFLICT ("minute", "siteId", "watch") DO UPDATE SET "reports" = "kept"."reports" + 1;
    RETURN NULL;
END $$;

CREATE TRIGGER "SpamReport_minute_update" AFTER UPDATE OF "siteId", "importId", "createdAt", "watch" ON "SpamReport"
FOR EACH ROW WHEN (OLD."importId" IS NULL OR NEW."importId" IS NULL) EXECUTE FUNCTION "SpamReport_minute_update"();

INSERT INTO "MinuteSum" ("siteId", "minute", "watch", "reports")
SELECT "siteId", floor(extract(epoch FROM "createdAt") / 60)::int, "watch", count(*) FROM "SpamReport"
WHERE "importId" IS NULL AND "createdAt" >= date_trunc('minute', now() AT TIME ZONE 'UTC') - interval '25 hours'
GROUP BY 1, 2, 3;
