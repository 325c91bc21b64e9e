// Writes the page, its code and a project into one HTML file, and reads the project out of one again.
/* global asset, unpack */

const REVIEW_POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data: blob:; base-uri 'none'; form-action 'none'";

/**
 * @param {Blob} blob
 * @returns {Promise<string>}
 */
async function pack(blob) {
  const packed = await new Response(blob.stream().pipeThrough(new CompressionStream("gzip"))).blob();
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onerror: reject,
      onload: () => resolve(String(reader.result).split(",")[1]),
    });
    reader.readAsDataURL(packed);
  });
}

/** @param {Blob} project */
async function bearingsReviewCopy(project) {
  const page = document.implementation.createHTMLDocument("Bearings review copy");
  /** @type {(parent: Element, tag: string, attributes: Record<string, string>, text?: string) => void} */
  const add = (parent, tag, attributes, text = "") => {
    const element = parent.appendChild(page.createElement(tag));
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.textContent = text;
  };
  const text = async (/** @type {string} */ name) => (await asset(name)).text();
  page.documentElement.lang = "en";
  add(page.head, "meta", { charset: "utf-8" });
  add(page.head, "meta", { name: "viewport", content: "width=device-width, initial-scale=1" });
  add(page.head, "meta", { "http-equiv": "Content-Security-Policy", content: REVIEW_POLICY });
  add(page.head, "link", { rel: "icon", href: "data:," });
  for (const name of ["style.css", "screens.css"]) add(page.head, "style", { "data-asset": name }, await text(name));
  add(page.body, "p", { id: "loading" }, "Opening the review copy. It needs JavaScript and WebAssembly.");
  for (const name of ["app_bg.wasm", "worker-loader.js", "worker.js", "worker_bg.wasm", "project"]) {
    add(
      page.body,
      "script",
      { type: "application/gzip", "data-asset": name },
      await pack(name === "project" ? project : await asset(name)),
    );
  }
  for (const name of ["app.js", "device.js", "review-copy.js", "host.js"])
    add(page.body, "script", { "data-asset": name }, await text(name));
  return new Blob(["<!doctype html>\n", page.documentElement.outerHTML], { type: "text/html" });
}

/**
 * Parsing runs none of the file's scripts, and loads nothing.
 * @param {Blob} file
 */
async function bearingsProjectIn(file) {
  const holder = document.createElement("template");
  holder.innerHTML =
    (await file.text()).match(/<script type="application\/gzip" data-asset="project">[\w+/=]*/)?.[0] ?? "";
  return holder.content.firstElementChild ? unpack(holder.content.firstElementChild) : undefined;
}

Object.assign(window, { bearingsReviewCopy, bearingsProjectIn });
