-- AlterTable
ALTER TABLE "Attempt" ADD COLUMN "event" TEXT;
