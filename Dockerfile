FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund && rm -rf .next/cache

FROM node:20-bookworm-slim
COPY --from=build /source /opt/scopewright
RUN ln -s /opt/scopewright/bin/scopewright.js /usr/local/bin/scopewright && mkdir /data && chown node /data
ENV SCOPEWRIGHT_HOST=0.0.0.0 SCOPEWRIGHT_DATA=/data
USER node
WORKDIR /data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=30s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 3000}/api/ready`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["scopewright"]
CMD ["serve"]
