export * from "npm:hono@5.0.3";
export { bodyLimit } from "npm:hono@5.0.3/body-limit";
export { getCookie, setCookie } from "npm:hono@5.0.3/cookie";
export { html, raw } from "npm:hono@5.0.3/html";
export { HTTPException } from "npm:hono@5.0.3/http-exception";
export { secureHeaders } from "npm:hono@5.0.3/secure-headers";
export { type SSEStreamingApi, streamSSE } from "npm:hono@5.0.3/streaming";
