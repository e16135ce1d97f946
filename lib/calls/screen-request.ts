import { bodyParams, formParams, type Json, keptParams } from "./params";
import { redactPath } from "./redact";
import type { Shapes } from "./shapes";
import { readTarget } from "./target";
import type { HttpCall, WrittenRequest } from "./types";

const ASSET = /\.(?:m?js|css|map|png|jpe?g|gif|svg|ico|webp|avif|woff2?|ttf|otf|webmanifest)$/i;

export type Screened =
  /** Calls with the same `key` need the same. */
  | { readonly call: HttpCall; readonly key: string }
  | { readonly graphql: Json }
  | { readonly text: string; readonly problem: string };

/** Cuts a request down to what a decision depends on. One that no API here serves is not passed on at all. */
export function screenRequest(shapes: Shapes, request: WrittenRequest): Screened {
  const method = /^[a-z]{3,10}$/i.test(request.method) ? request.method.toUpperCase() : null;
  const target = readTarget(request);
  if (!method) return { text: "A request", problem: "Its method is a variable, or is no HTTP method." };
  if (!target) return { text: `${method} …`, problem: "This is no HTTP address, or is too long." };
  const served = method === "HEAD" ? "GET" : method;
  const near = shapes
    .fitting(target.path, target.complete)
    .filter(({ shape }) => !request.api || shape.api === request.api);
  const fits = near.filter(({ shape }) => shape.method === method || shape.method === served);
  const refused = (problem: string): Screened => ({ text: `${method} ${redactPath(target.path)}`, problem });
  const [first] = fits;
  if (!first && request.recorded && (method === "OPTIONS" || ASSET.test(target.path)))
    return { text: "Scripts, styles, images, fonts and preflights", problem: "They are no API calls." };
  if (!first) return refused(shapes.whyNot(served, target, near));

  const { path, shape } = first;
  const sent = served === "GET" ? undefined : request.body;
  const body = sent === undefined ? {} : sent === null ? null : bodyParams(sent);
  const all = { ...formParams(target.query), ...body };
  const isGraphql = shape.api === null && shape.path === "/graphql";
  if (request.sudo || all.sudo !== undefined) return refused("It uses sudo, which no fine-grained token can.");
  // A log holds no bodies.
  const isLost = !body || (request.recorded && served !== "GET" && sent === undefined && target.query === "");
  if (isLost && (isGraphql || shape.bodyPicksPlace))
    return refused(
      "What it needs depends on its body, which is in a file, is not logged, or cannot be read. Paste the body too.",
    );
  if (isGraphql)
    return typeof all.query === "string" ? { graphql: all } : refused("Its query is not here. Paste that.");

  const rivals = fits.filter((fit) => fit.shape.api === shape.api && fit.path === path);
  const params = keptParams(
    all,
    rivals.flatMap((fit) => fit.shape.params.filter((name) => !fit.values.has(name))),
  );
  const deciding = rivals.map((fit) => [
    fit.shape.base + fit.shape.path,
    fit.shape.params.map((name) => fit.values.get(name)),
  ]);
  return {
    call: { kind: "http", api: shape.api, method, path, params },
    key: JSON.stringify([shape.api, method, deciding, params]),
  };
}
