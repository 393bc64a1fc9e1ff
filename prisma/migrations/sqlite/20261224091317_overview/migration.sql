-- CreateTable
CREATE TABLE "GateContact" (
    "keyId" TEXT NOT NULL PRIMARY KEY,
    "siteId" TEXT NOT NULL,
    "at" DATETIME NOT NULL,
    "visitor" TEXT,
    "problem" TEXT,
    CONSTRAINT "GateContact_keyId_fkey" FOREIGN KEY ("keyId") REFERENCES "ApiKey" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "MinuteSum" (
    "siteId" TEXT NOT NULL,
    "minute" INTEGER NOT NULL,
    "watch" TEXT NOT NULL,
    "reports" INTEGER NOT NULL,

    PRIMARY KEY ("minute", "siteId", "watch")
);

-- CreateTable
CREATE TABLE "TrafficSum" (
    "step" INTEGER NOT NULL,
    "start" INTEGER NOT NULL,
    "siteId" TEXT NOT NULL,
    "watch" TEXT NOT NULL,
    "requests" REAL NOT NULL,
    "refusals" REAL NOT NULL,
    "attempts" REAL NOT NULL,

    PRIMARY KEY ("step", "start", "siteId", "watch")
);

-- CreateTable
CREATE TABLE "TopSum" (
    "siteId" TEXT NOT NULL,
    "step" INTEGER NOT NULL,
    "start" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "refusals" REAL NOT NULL,
    "attempts" REAL NOT NULL,
    "grewAt" INTEGER,

    PRIMARY KEY ("siteId", "step", "start", "kind", "name")
);

-- CreateTable
CREATE TABLE "NearLimit" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "siteId" TEXT NOT NULL,
    "watch" TEXT NOT NULL,
    "ip" TEXT NOT NULL,
    "abuserId" TEXT,
    "attempts" INTEGER NOT NULL,
    "share" REAL NOT NULL,
    "at" REAL NOT NULL,
    "expiresAt" REAL NOT NULL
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

-- As with "HourSum", triggers keep this sum, whoever writes a report.
CREATE TRIGGER "SpamReport_minute_insert" AFTER INSERT ON "SpamReport" WHEN new."importId" IS NULL BEGIN
    INSERT INTO "MinuteSum" ("siteId", "minute", "watch", "reports")
    VALUES (new."siteId", CAST(new."createdAt" / 60000 AS INTEGER), new."watch", 1)
    ON CONFLICT DO UPDATE SET "reports" = "reports" + 1;
END;

CREATE TRIGGER "SpamReport_minute_delete" AFTER DELETE ON "SpamReport" WHEN old."importId" IS NULL BEGIN
    UPDATE "MinuteSum" SET "reports" = "reports" - 1
    WHERE "minute" = CAST(old."createdAt" / 60000 AS INTEGER) AND "siteId" = old."siteId" AND "watch" = old."watch";
END;

CREATE TRIGGER "SpamReport_minute_update" AFTER UPDATE OF "siteId", "importId", "createdAt", "watch" ON "SpamReport" BEGIN
    UPDATE "MinuteSum" SET "reports" = "reports" - 1 WHERE old."importId" IS NULL
    AND "minute" = CAST(old."createdAt" / 60000 AS INTEGER) AND "siteId" = old."siteId" AND "watch" = old."watch";
    INSERT INTO "MinuteSum" ("siteId", "minute", "watch", "reports")
    SELECT new."siteId", CAST(new."createdAt" / 60000 AS INTEGER), new."watch", 1 WHERE new."importId" IS NULL
    ON CONFLICT DO UPDATE SET "reports" = "reports" + 1;
END;

INSERT INTO "MinuteSum" ("siteId", "minute", "watch", "reports")
SELECT "siteId", CAST("createdAt" / 60000 AS INTEGER), "watch", count(*) FROM "SpamReport"
WHERE "importId" IS NULL AND "createdAt" >= (unixepoch() / 60 - 1500) * 60000 GROUP BY 1, 2, 3;
