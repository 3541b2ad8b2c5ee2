import {
  bodyLimit,
  type Context,
  getCookie,
  Hono,
  type MiddlewareHandler,
  setCookie,
} from "../../libraries/hono.ts";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { tokenMatcher } from "./tokens.ts";

const bare = (host: string): string => host.toLowerCase().replace(/^\[|\]$|\.$/g, "");

export function isLoopback(host: string): boolean {
  const name = bare(host);
  return name === "localhost" || name === "::1" || (isIP(name) === 4 && name.startsWith("127."));
}

/**
 * Refuses requests under a name that is not this machine's, as DNS rebinding would make, and those that
 * another site's page sends. Any port passes, since a tunnel may use its own.
 */
export function checkHostAndOrigin(listenHost: string, allowed: readonly string[]): MiddlewareHandler {
  const own = bare(hostname());
  const names = new Set([listenHost, ...allowed].map(bare));
  const exposed = !isLoopback(listenHost);
  const isOurs = (name: string): boolean =>
    isLoopback(name) || names.has(name) || name === own ||
    (exposed && (isIP(name) !== 0 || name.split(".")[0] === own.split(".")[0]));
  return async (c, next) => {
    const url = URL.parse(c.req.url);
    if (!url || !isOurs(bare(url.hostname))) {
      return c.text("This server does not answer to that host name. Start it with --allow-host NAME.\n", 403);
    }
    const origin = c.req.header("origin");
    if (origin !== undefined && URL.parse(origin)?.host !== url.host) {
      return c.text("Requests from another site are refused.\n", 403);
    }
    await next();
  };
}

export function limitBody(maxSize: number): MiddlewareHandler {
  const counting = bodyLimit({ maxSize });
  // Hono's limit makes the body a stream, which is slow to read. A declared length needs no counting.
  return (c, next) =>
    Number(c.req.header("content-length")) <= maxSize && !c.req.header("transfer-encoding")
      ? next()
      : counting(c, next);
}

const bearer = (c: Context): string | undefined =>
  /^Bearer +(\S+)$/i.exec(c.req.header("authorization") ?? "")?.[1];

export function requireWorkerToken(token: string): MiddlewareHandler {
  const matches = tokenMatcher(token);
  return async (c, next) => {
    if (matches(bearer(c))) return await next();
    return c.text("the token is not this campaign's\n", 401, { "WWW-Authenticate": "Bearer" });
  };
}

/** Lets through the read-only token, as a bearer token or as the cookie that the sign-in form sets. */
export function requireReadToken(token: string): Hono {
  const matches = tokenMatcher(token);
  // Cookies ignore the port, and one host may serve several campaigns.
  const cookie = (c: Context): string => `harrier-${new URL(c.req.url).port}`;
  return new Hono()
    .post("/sign-in", limitBody(16_384), async (c) => {
      const form = new URLSearchParams(await c.req.text());
      const query = form.get("query") ?? "";
      if (!matches(form.get("token")?.trim())) return signInPage(c, query, "That is not the token.");
      const secure = c.req.url.startsWith("https:");
      setCookie(c, cookie(c), token, { httpOnly: true, sameSite: "Lax", secure, maxAge: 30 * 86_400 });
      return c.redirect(query ? `/?${new URLSearchParams(query)}` : "/", 303);
    })
    .use(async (c, next) => {
      if (matches(bearer(c)) || matches(getCookie(c, cookie(c)))) return await next();
      return signInPage(c, new URL(c.req.url).search, "");
    });
}

function signInPage(c: Context, query: string, complaint: string): Response {
  // URLSearchParams writes no quote or angle bracket.
  const kept = String(new URLSearchParams(query)).replaceAll("&", "&amp;");
  const page = `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark"><title>Harrier: sign in</title>
<form method="post" action="/sign-in" style="font: 1rem system-ui; max-width: 26rem; margin: 20vh auto; padding: 1rem">
<h1>Harrier</h1>
<p><label for="token">Paste the content of <code>read-token</code>, from the campaign's folder.</label></p>
<input type="hidden" name="query" value="${kept}">
<input id="token" name="token" type="password" required autofocus> <button>Sign in</button>
<p role="alert">${complaint}</p>
</form></html>`;
  return c.html(page, 401, {
    "WWW-Authenticate": "Bearer",
    "Content-Security-Policy":
      "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'",
  });
}
