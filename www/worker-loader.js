// Starts the worker's WebAssembly. A rejected promise would go unnoticed by the page, so a failure
// is reported as an error, which the page handles as the worker's death.
importScripts("worker.js");
wasm_bindgen({ module_or_path: "worker_bg.wasm" }).catch((error) => reportError(error));
