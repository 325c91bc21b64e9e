// A plain static server, with no special headers: node static-server.js FOLDER URL
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

const folder = process.argv[2];
const site = new URL(process.argv[3]);

createServer(async (request, response) => {
  const { pathname } = new URL(request.url ?? "/", site);
  const name = pathname.slice(site.pathname.length) || "index.html";
  const body = pathname.startsWith(site.pathname) && (await readFile(join(folder, name)).catch(() => false));
  response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
  response.end(body || "Not found");
}).listen(Number(site.port), site.hostname);
