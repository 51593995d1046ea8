// delatin.mjs HEIGHTS WIDTH MAX_ERROR VERTICES TRIANGLES: meshes a file of 32-bit floats until
// either limit is reached, writes the triangles' columns and rows, and prints the meshing time.
import { readFileSync, writeFileSync } from "node:fs";

import Delatin from "delatin/index.js";

const [heightsPath, width, maxError, vertices, trianglesPath] = process.argv.slice(2);
const heights = new Float32Array(new Uint8Array(readFileSync(heightsPath)).buffer);
const errorLimit = Number(maxError);
const coordinateLimit = 2 * Number(vertices);

const started = performance.now();
const tin = new Delatin(heights, Number(width), heights.length / Number(width));
while (tin.getMaxError() > errorLimit && tin.coords.length < coordinateLimit) tin.refine();
const seconds = (performance.now() - started) / 1000;

const corners = tin.triangles.flatMap((vertex) => tin.coords.slice(2 * vertex, 2 * vertex + 2));
writeFileSync(trianglesPath, Int32Array.from(corners));
console.log(seconds);
