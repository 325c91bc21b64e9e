// The service worker. Each visit fetches the whole site as one set, and a page gets all its files from
// one set, so that releases never mix. Without a network, or on a slow one, the last whole set serves.

const service = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const FILES = [
  "./",
  "app.js",
  "app_bg.wasm",
  "device.js",
  "host.js",
  "icon.svg",
  "review-copy.js",
  "screens.css",
  "style.css",
  "worker-loader.js",
  "worker.js",
  "worker_bg.wasm",
];
const PREFIX = `bearings ${service.registration.scope} `;
const PATIENCE_MS = 3000;

async function fetchSet() {
  const name = PREFIX + Date.now();
  try {
    // It stores all the files or none.
    await (await caches.open(name)).addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })));
  } catch {
    await caches.delete(name);
  }
}

/** The names of the whole sets, the oldest first. */
async function wholeSets() {
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX));
  const whole = await Promise.all(names.map((cacheName) => caches.match("./", { cacheName })));
  return names.filter((_, index) => whole[index]);
}

/** @param {FetchEvent} event */
async function answer(event) {
  const { origin, pathname } = new URL(event.request.url);
  const address = (origin + pathname).replace(/index\.html$/, "");
  if (event.request.mode === "navigate" && address === service.registration.scope) {
    const fetching = fetchSet();
    event.waitUntil(fetching);
    await Promise.race([fetching, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
    await Promise.all((await wholeSets()).slice(0, -1).map((name) => caches.delete(name)));
  }
  // A set that arrives later waits for the next visit.
  const [cacheName] = await wholeSets();
  return (cacheName && (await caches.match(address, { cacheName, ignoreVary: true }))) || fetch(event.request);
}

service.addEventListener("install", (event) => event.waitUntil(fetchSet().then(() => service.skipWaiting())));
service.addEventListener("activate", (event) => event.waitUntil(service.clients.claim()));
service.addEventListener("fetch", (event) => event.request.method === "GET" && event.respondWith(answer(event)));
