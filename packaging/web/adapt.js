// Makes up for what the libraries assume: that the browser has every feature, and that the canvas is all there is.

import { showDialog } from "./dialog.js";
import { program } from "./page.js";

const canvas = document.getElementById("canvas");
export const isCommand = (event) => event.ctrlKey || event.metaKey;

export async function adapt() {
  withhold("keydown", (event) => isCommand(event) && ["v", "r", "l"].includes(event.key.toLowerCase()));
  withhold("keydown", (event) => ["F11", "F12"].includes(event.key));
  copyOnAnyServer();
  // An iPhone has no full screen, and presents within the page.
  canvas.webkitRequestFullscreen ??= () => {};
  document.webkitExitFullscreen ??= () => {};
  // A frame that was not granted the full screen also presents within itself.
  if (document.fullscreenEnabled === false) canvas.requestFullscreen = async () => {};
  addEventListener("wheel", zoomByPinch, { capture: true, passive: false });
  await mendEmulatedPixels();
}

// The canvas swallows every key and every turn of the wheel, so those that belong to the browser must not reach it.
export function withhold(type, isTheBrowsers) {
  addEventListener(type, (event) => isTheBrowsers(event) && event.stopPropagation(), { capture: true });
}

// A pinch on a trackpad comes as a wheel with a Ctrl that no key has announced, and moves by a few pixels at a time.
// A real wheel with Ctrl moves by a hundred, which would be far too large a step.
function zoomByPinch(event) {
  if (!isCommand(event)) return;
  event.preventDefault();
  event.stopPropagation();
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20);
  program?.pinch(Math.exp(-Math.max(-20, Math.min(20, pixels)) / 100));
}

// Over plain HTTP there is no navigator.clipboard, and elsewhere it may refuse.
function copyOnAnyServer() {
  const clipboard = navigator.clipboard;
  async function writeText(text) {
    try {
      await clipboard.writeText(text);
    } catch {
      if (copyByCommand(text)) return;
      program.refuseCopy();
      showDialog({ message: "The browser does not let this page copy. Copy it from here:", text, close: "Close" });
    }
  }
  Object.defineProperty(navigator, "clipboard", { value: { writeText, readText: () => clipboard.readText() } });
}

function copyByCommand(text) {
  const fill = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
    // The program would take it for another Ctrl+C.
    event.stopPropagation();
  };
  addEventListener("copy", fill, { capture: true });
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", fill, { capture: true });
  return isCopied;
}

// A browser's preview of a phone has a phone's pixel ratio, but measures in the real screen's pixels. All would be
// drawn too large. Without that measure, winit goes by the ratio, as it does in Safari.
async function mendEmulatedPixels() {
  const entry = await new Promise((resolve) => {
    const observer = new ResizeObserver(([first]) => {
      observer.disconnect();
      resolve(first);
    });
    observer.observe(canvas);
  });
  const measured = entry.devicePixelContentBoxSize?.[0].inlineSize;
  if (Math.abs(measured - entry.contentRect.width * devicePixelRatio) > 2) {
    delete ResizeObserverEntry.prototype.devicePixelContentBoxSize;
  }
}
