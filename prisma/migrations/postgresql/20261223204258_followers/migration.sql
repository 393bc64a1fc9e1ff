-- CreateTable
CREATE TABLE "Follower" (
    "id" TEXT NOT NULL,
    "siteId" TEXT NOT NULL,
    "host" TEXT NOT NULL,
    "source" TEXT NOT NULL,
    "lines" DOUBLE PRECISION NOT NULL,
    "unreadable" DOUBLE PRECISION NOT NULL,
    "events" DOUBLE PRECISION NOT NULL,
    "ended" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "seenAt" TIMESTAMP(3) NOT NULL,
    "lastLineAt" TIMESTAMP(3),

    CONSTRAINT "Follower_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "Follower_siteId_idx" ON "Follower"("siteId");

-- AddForeignKey
ALTER TABLE "Follower" ADD CONSTRAINT "Follower_siteId_fkey" FOREIGN KEY ("siteId") REFERENCES "Site"("id") ON DELETE CASCADE ON UPDATE CASCADE;
