// Loads the program, and hands it what happens to the page.

import init, * as program from "./trustscope.js";
import { adapt } from "./adapt.js";
import { address, resumeAddress } from "./address.js";
import { openDropped } from "./files.js";
import { letTabLeave, shareWithCourse } from "./framed.js";
import { connect, isFramed, showFailure } from "./page.js";
import { compileProgram } from "./parts.js";
import { claimWork } from "./storage.js";

function missingFeature() {
  if (typeof WebAssembly === "undefined") return "WebAssembly";
  if (typeof DecompressionStream === "undefined") return "a browser from 2023 or later";
  if (!document.createElement("canvas").getContext("webgl2")) return "WebGL 2";
  return null;
}

// After an error that nobody has caught, the canvas would keep its last picture, and look alive.
function watchForFaults() {
  const stop = (error) => showFailure(`trustscope stopped because of a fault (${error.message}). Reload the page to go on.`);
  // A browser's mere warnings come here too, but without an error.
  window.onerror = (_message, _source, _line, _column, error) => void (error && stop(error));
  addEventListener("unhandledrejection", ({ reason }) => reason instanceof WebAssembly.RuntimeError && stop(reason));
  document.getElementById("canvas").addEventListener("webglcontextlost", () => {
    showFailure("The browser has taken the graphics away. Reload the page, which then offers any unsaved work.");
  });
}

function listen() {
  addEventListener("hashchange", () => program.openAddress(address()));
  addEventListener("fullscreenchange", () => document.fullscreenElement || program.endFullScreen());
  // It reaches the program by a queue of its own, which does not wake it.
  addEventListener("paste", () => program.wake());
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    openDropped([...event.dataTransfer.files]);
  });
}

async function start() {
  watchForFaults();
  const missing = missingFeature();
  if (missing) return showFailure(`trustscope cannot run here, since it needs ${missing}.`);
  resumeAddress();
  letTabLeave();
  if (isFramed) shareWithCourse();
  const progress = document.getElementById("progress");
  const [module] = await Promise.all([compileProgram((bytes) => (progress.value += bytes)), claimWork(), adapt()]);
  await init({ module_or_path: module });
  connect(program);
  listen();
  const course = document.getElementById("trustscope-scenes").textContent.trim();
  if (course) program.carryCourse(course);
  program.openAddress(address());
}

start().catch((error) => {
  showFailure(`trustscope could not be loaded (${error.message}). Reload the page, or fetch the whole file again.`);
});
