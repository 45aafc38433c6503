// In a frame, the page around it keeps the wheel, the finger and the keys that the program has no use for.

import { isCommand, withhold } from "./adapt.js";
import { program } from "./page.js";

const canvas = document.getElementById("canvas");
// Space and the page keys work a lesson, so they stay with the program.
const SCROLLING_KEYS = ["ArrowUp", "ArrowDown", "Home", "End"];
let claims = { tab: false, shiftTab: false, scrolling: false };
let isFingerKept = false;

export function keepFinger(isHolding) {
  isFingerKept = isHolding;
}

export function claimInput(tab, shiftTab, scrolling) {
  claims = { tab, shiftTab, scrolling };
}

export function shareWithCourse() {
  leaveScrolling();
  leaveFocus();
}

function leaveScrolling() {
  // A reader who only scrolls past the frame is never caught by it.
  const keepsScrolling = () => claims.scrolling && document.hasFocus();
  withhold("wheel", (event) => !isCommand(event) && !keepsScrolling());
  withhold("keydown", (event) => SCROLLING_KEYS.includes(event.key) && !claims.scrolling);
  withhold("touchstart", () => true);
  canvas.style.touchAction = "pan-y";
  const keepFromScrolling = (event) => {
    if (event.cancelable && (isFingerKept || keepsScrolling() || event.touches.length > 1)) event.preventDefault();
  };
  addEventListener("touchmove", keepFromScrolling, { passive: false });
}

// The frame takes the focus only when it is pressed or tabbed into, and Tab leaves it after its last control.
function leaveFocus() {
  canvas.focus = () => {};
  const takeFocus = () => HTMLElement.prototype.focus.call(canvas, { preventScroll: true });
  addEventListener("pointerdown", takeFocus, { capture: true });
  withhold("keydown", (event) => {
    const leaves = event.key === "Tab" && !(event.shiftKey ? claims.shiftTab : claims.tab);
    if (leaves) program?.endFocus();
    return leaves;
  });
}
