// Loads the program, and hands it what happens to the page.

import init, * as program from "./trustscope.js";
import { address, claimWork, connect, isFingerKept, keep, showFailure } from "./page.js";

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

// The canvas swallows every key and every turn of the wheel, so those that belong to the browser must not reach it.
function leaveToBrowser() {
  const withhold = (type, isTheBrowsers) =>
    addEventListener(type, (event) => isTheBrowsers(event) && event.stopPropagation(), { capture: true });
  const isCommand = (event) => event.ctrlKey || event.metaKey;
  withhold("keydown", (event) => isCommand(event) && ["v", "r", "l"].includes(event.key.toLowerCase()));
  withhold("keydown", (event) => ["F11", "F12"].includes(event.key));
  if (window.parent === window) return;

  withhold("wheel", (event) => !isCommand(event));
  withhold("touchstart", () => true);
  document.getElementById("canvas").style.touchAction = "pan-y";
  const keepFromScrolling = (event) => {
    if (event.cancelable && (isFingerKept || event.touches.length > 1)) event.preventDefault();
  };
  addEventListener("touchmove", keepFromScrolling, { passive: false });
}

function listen() {
  addEventListener("hashchange", () => program.openAddress(address()));
  // These reach the program by a queue of their own, which does not wake it.
  for (const type of ["paste", "input", "compositionend"]) addEventListener(type, () => program.wake());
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
  const [bytes] = await Promise.all([fetchProgram(), claimWork()]);
  leaveToBrowser();
  connect(program);
  await init({ module_or_path: bytes });
  listen();
  program.openAddress(address());
}

start().catch((error) => showFailure(`trustscope could not be loaded: ${error.message}.`));
