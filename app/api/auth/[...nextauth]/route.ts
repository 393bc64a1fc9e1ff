import NextAuth from "next-auth";
import type { NextRequest } from "next/server";
import { publicRoute } from "@/app/_guards/api";
import { nextAuthOptions } from "@/app/_guards/next-auth";
import { exchangeOf } from "@/lib/server/exchange";

export const GET = publicRoute({ body: false }, (_auth, _input, _record, { request, params }): unknown => {
  const context = { params: Promise.resolve(params as { nextauth: string[] }) };
  return NextAuth(request as NextRequest, context, nextAuthOptions(exchangeOf(request.headers)));
});

export const POST = GET;
