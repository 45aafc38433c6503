// Loads the program, and hands it what happens to the page.

import init, * as program from "./trustscope.js";
import { adapt } from "./adapt.js";
import { address, claimWork, connect, keep, showFailure } from "./page.js";

const PROGRAM = "trustscope.wasm.gz";

function missingFeature() {
  if (typeof WebAssembly === "undefined") return "WebAssembly";
  if (typeof DecompressionStream === "undefined") return "a browser from 2023 or later";
  if (!document.createElement("canvas").getContext("webgl2")) return "WebGL 2";
  return null;
}

// It is packed beforehand, since a plain server sends a file as it is.
async function fetchProgram() {
  const response = await fetch(PROGRAM);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${PROGRAM}`);
  const progress = document.getElementById("progress");
  const counter = new TransformStream({
    transform(chunk, controller) {
      progress.value += chunk.length;
      controller.enqueue(chunk);
    },
  });
  const file = await new Response(response.body.pipeThrough(counter)).blob();
  // Some servers have the browser unpack it on the way.
  const [first] = new Uint8Array(await file.slice(0, 1).arrayBuffer());
  const stream = first === 0x1f ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
  return new Response(stream).arrayBuffer();
}

function listen() {
  addEventListener("hashchange", () => program.openAddress(address()));
  addEventListener("fullscreenchange", () => document.fullscreenElement || program.endFullScreen());
  // It reaches the program by a queue of its own, which does not wake it.
  addEventListener("paste", () => program.wake());
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", async (event) => {
    event.preventDefault();
    const [file] = event.dataTransfer.files;
    if (file) program.openFile(await keep(file));
  });
  document.getElementById("canvas").addEventListener("webglcontextlost", () => {
    showFailure("The browser has taken the graphics away. Reload the page, which then offers any unsaved work.");
  });
}

async function start() {
  const missing = missingFeature();
  if (missing) return showFailure(`trustscope cannot run here, since it needs ${missing}.`);
  const [bytes] = await Promise.all([fetchProgram(), claimWork(), adapt()]);
  connect(program);
  await init({ module_or_path: bytes });
  listen();
  program.openAddress(address());
}

start().catch((error) => showFailure(`trustscope could not be loaded: ${error.message}.`));
