# Untested: this image has not been built or run. See docs/deployment.md.

# The full image has the compiler that better-sqlite3 needs where it has no prebuilt binary.
FROM node:20-bookworm AS build
WORKDIR /app
COPY . .
# Installing also builds dist/, which carries its own copy of Next.js.
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/bin bin
COPY --from=build /app/dist dist
COPY --from=build /app/prisma/migrations prisma/migrations
RUN chmod +x bin/doorward.mjs \
  && ln -s /app/bin/doorward.mjs /usr/local/bin/doorward \
  && install -d -o node -g node -m 700 /data

ENV NODE_ENV=production DOORWARD_DATA_DIR=/data
USER node
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=30s --timeout=10s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:3000/api/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["doorward"]
CMD ["start", "--host", "0.0.0.0"]
