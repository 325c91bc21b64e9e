// Follows the worker's glue code, and starts its WebAssembly, which the first message brings. A
// rejected promise would go unnoticed by the page, so a failure is reported as an error, which the
// page handles as the worker's death.
self.onmessage = (event) => wasm_bindgen({ module_or_path: event.data }).catch((error) => reportError(error));
