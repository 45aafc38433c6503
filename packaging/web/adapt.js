// Makes up for what the libraries assume: that the browser has every feature, and that the canvas is all there is.

import { isFingerKept } from "./page.js";

const canvas = document.getElementById("canvas");
const isCommand = (event) => event.ctrlKey || event.metaKey;

export async function adapt() {
  withhold("keydown", (event) => isCommand(event) && ["v", "r", "l"].includes(event.key.toLowerCase()));
  withhold("keydown", (event) => ["F11", "F12"].includes(event.key));
  copyOnAnyServer();
  // An iPhone has no full screen, and presents within the page.
  canvas.webkitRequestFullscreen ??= () => {};
  document.webkitExitFullscreen ??= () => {};
  if (window.parent !== window) {
    leaveScrolling();
    leaveFocus();
  }
  await mendEmulatedPixels();
}

// The canvas swallows every key and every turn of the wheel, so those that belong to the browser must not reach it.
function withhold(type, isTheBrowsers) {
  addEventListener(type, (event) => isTheBrowsers(event) && event.stopPropagation(), { capture: true });
}

// Over plain HTTP there is no navigator.clipboard, and elsewhere it may refuse.
function copyOnAnyServer() {
  const clipboard = navigator.clipboard;
  async function writeText(text) {
    try {
      await clipboard.writeText(text);
    } catch {
      if (!copyByCommand(text)) prompt("The browser does not let this page copy. Copy it from here:", text);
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

// To the page around the frame.
function leaveScrolling() {
  withhold("wheel", (event) => !isCommand(event));
  withhold("touchstart", () => true);
  canvas.style.touchAction = "pan-y";
  const keepFromScrolling = (event) => {
    if (event.cancelable && (isFingerKept || event.touches.length > 1)) event.preventDefault();
  };
  addEventListener("touchmove", keepFromScrolling, { passive: false });
}

// With the focus, the frame would have the keys that scroll the page around it. So it takes that only when pressed.
function leaveFocus() {
  canvas.focus = () => {};
  const takeFocus = () => HTMLElement.prototype.focus.call(canvas, { preventScroll: true });
  addEventListener("pointerdown", takeFocus, { capture: true });
}
