// In a frame, the page around it keeps the wheel, the finger and the keys that the program has no use for.

import { isCommand, withhold } from "./adapt.js";
import { focusCanvas } from "./mirror.js";
import { program } from "./page.js";

const canvas = document.getElementById("canvas");
// Space and the page keys work a lesson, so they stay with the program.
const SCROLLING_KEYS = ["ArrowUp", "ArrowDown", "Home", "End"];
let claims = { tab: false, shiftTab: false, scrolling: false, arrows: false };
let isFingerKept = false;

export function keepFinger(isHolding) {
  isFingerKept = isHolding;
}

export function claimInput(tab, shiftTab, scrolling, arrows) {
  claims = { tab, shiftTab, scrolling, arrows };
}

export function shareWithCourse() {
  leaveScrolling();
  // The frame takes the focus only when it is pressed or tabbed into.
  canvas.focus = () => {};
  addEventListener("pointerdown", focusCanvas, { capture: true });
}

function leaveScrolling() {
  // A reader who only scrolls past the frame is never caught by it.
  const keepsScrolling = () => claims.scrolling && document.hasFocus();
  withhold("wheel", (event) => !isCommand(event) && !keepsScrolling());
  withhold("keydown", (event) => SCROLLING_KEYS.includes(event.key) && !claims.arrows);
  withhold("touchstart", () => true);
  canvas.style.touchAction = "pan-y";
  const keepFromScrolling = (event) => {
    if (event.cancelable && (isFingerKept || keepsScrolling() || event.touches.length > 1)) event.preventDefault();
  };
  addEventListener("touchmove", keepFromScrolling, { passive: false });
}

// After the last control, Tab goes on to the page around the frame, or to the browser's own controls.
export function letTabLeave() {
  withhold("keydown", (event) => {
    const leaves = event.key === "Tab" && !(event.shiftKey ? claims.shiftTab : claims.tab);
    if (leaves) {
      // The canvas is the page's only stop, so the browser goes on from there in either direction.
      focusCanvas();
      program?.endFocus();
    }
    return leaves;
  });
}
