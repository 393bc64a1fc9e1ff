-- CreateTable
CREATE TABLE "BlockChange" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "siteId" TEXT NOT NULL,
    "ranges" TEXT NOT NULL,
    "hole" TEXT,
    "fromReport" INTEGER,
    "formerEnd" DATETIME,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateTable
CREATE TABLE "Enforcer" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "siteId" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "caller" TEXT NOT NULL,
    "ip" TEXT NOT NULL,
    "userAgent" TEXT NOT NULL,
    "cursor" TEXT,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "seenAt" DATETIME NOT NULL,
    CONSTRAINT "Enforcer_siteId_fkey" FOREIGN KEY ("siteId") REFERENCES "Site" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateIndex
CREATE INDEX "BlockChange_siteId_id_idx" ON "BlockChange"("siteId", "id");

-- CreateIndex
CREATE INDEX "BlockChange_formerEnd_idx" ON "BlockChange"("formerEnd");

-- CreateIndex
CREATE INDEX "Enforcer_siteId_idx" ON "Enforcer"("siteId");
