# Untested: this image has not been built or run. See docs/deployment.md.

# The full image has the compiler that better-sqlite3 needs where it has no prebuilt binary.
FROM node:24-bookworm AS build
WORKDIR /app
COPY . .
# Installing also builds dist/, which carries its own copy of Next.js.
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/bin /app/bin
COPY --from=build /app/dist /app/dist
COPY --from=build /app/prisma/migrations /app/prisma/migrations
# The second link lets /data/doorward.config.mjs import "doorward".
RUN chmod +x /app/bin/doorward.mjs \
  && ln -s /app/bin/doorward.mjs /usr/local/bin/doorward \
  && mkdir /node_modules && ln -s /app /node_modules/doorward \
  && install -d -o node -g node -m 700 /data

ENV NODE_ENV=production DOORWARD_DATA_DIR=/data
USER node
VOLUME /data
# Commands such as `backup` write here.
WORKDIR /data
EXPOSE 3000
# 503 passes: a degraded instance still blocks from memory, and a new one could not start without its database.
HEALTHCHECK --start-period=90s --timeout=20s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:3000/api/health').then(({ status }) => process.exit(status === 200 || status === 503 ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["doorward"]
CMD ["start", "--host", "0.0.0.0"]
