// The jobs that are timed: for each, its files at a scale of 1 and its recipe.
import { inputs } from "./timing.js";

const ARENA = { arena: "circle:0,0,5000" };

export const bearing = (scale = 1) => [
  inputs("cells", 40, 30_000 * scale),
  { analysis: { cells: { surrogates: 101, only: ["bearing"] } }, import: ARENA },
];
export const verdict = (cells, bins) => [
  inputs("cells", cells, bins),
  { analysis: { cells: { only: ["verdict"] } }, import: ARENA },
];
export const pls = (scale = 1, permutations = 0) => [
  inputs("samples", 54, Math.round(7639 * scale), 3, 1),
  { analysis: { decode: { permutations } } },
];
export const svm = (scale = 1) => [
  inputs("samples", 160, 1000 * scale, 2, 8),
  { analysis: { decode: { method: "svm" } } },
];
export const encode = (scale = 1) => [
  inputs("series", 10_000 * scale),
  { analysis: { scans: { method: "encode", high_pass_s: 0 } } },
];
export const task = (settings, agents = 4) => [
  null,
  { analysis: { ring_lab: { experiment: "task", settings, agents, trials: 30 } } },
];
