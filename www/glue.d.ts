/** Defined by app.js in the page and by worker.js in a worker. The build generates both. */
declare function wasm_bindgen(options: { module_or_path: ArrayBuffer }): Promise<unknown>;
