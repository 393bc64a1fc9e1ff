-- CreateTable
CREATE TABLE "BlockChange" (
    "id" SERIAL NOT NULL,
    "siteId" TEXT NOT NULL,
    "ranges" TEXT NOT NULL,
    "hole" TEXT,
    "fromReport" INTEGER,
    "formerEnd" TIMESTAMP(3),
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "BlockChange_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Enforcer" (
    "id" TEXT NOT NULL,
    "siteId" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "caller" TEXT NOT NULL,
    "ip" TEXT NOT NULL,
    "userAgent" TEXT NOT NULL,
    "cursor" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "seenAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Enforcer_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "BlockChange_siteId_id_idx" ON "BlockChange"("siteId", "id");

-- CreateIndex
CREATE INDEX "BlockChange_formerEnd_idx" ON "BlockChange"("formerEnd");

-- CreateIndex
CREATE INDEX "Enforcer_siteId_idx" ON "Enforcer"("siteId");

-- AddForeignKey
ALTER TABLE "Enforcer" ADD CONSTRAINT "Enforcer_siteId_fkey" FOREIGN KEY ("siteId") REFERENCES "Site"("id") ON DELETE CASCADE ON UPDATE CASCADE;
