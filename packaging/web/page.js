// The program's timers, its title and the cover over it. src/app/platform/browser/page.rs declares what the program
// calls, in this file and in the others.

export const isFramed = window.parent !== window;
export let program = null;
let hasFailed = false;
let coverTimer = null;
let shownTitle = null;
let framesDue = 0;

export function connect(loaded) {
  program = loaded;
}

export function userAgent() {
  return navigator.userAgent;
}

const waiting = [];
const channel = new MessageChannel();
channel.port1.onmessage = () => waiting.shift()();

// A timer that starts another is slowed to 4 ms, and a message is not.
export function after(milliseconds, callback) {
  if (milliseconds > 0) return void setTimeout(callback, milliseconds);
  waiting.push(callback);
  channel.port2.postMessage(null);
}

export function every(milliseconds, callback) {
  setInterval(callback, milliseconds);
  addEventListener("pagehide", () => callback());
}

export function showTitle(title) {
  if (shownTitle !== title) {
    document.title = title;
    shownTitle = title;
    // A new scene may bring other panels. They learn their heights a frame late, by when the program could be asleep.
    framesDue = 8;
  }
  if (framesDue > 0) {
    framesDue -= 1;
    setTimeout(() => program.wake(), 50);
  }
  // A scene that takes long to prepare has its own notice, which the cover would hide.
  coverTimer ??= setTimeout(showWindow, 3000);
}

export function showWindow() {
  document.getElementById("cover").hidden = !hasFailed;
}

export function showFailure(cause) {
  if (hasFailed) return;
  hasFailed = true;
  document.getElementById("message").textContent = cause;
  document.getElementById("progress").hidden = true;
  document.getElementById("cover").hidden = false;
}

export function wantsStatus() {
  return "trustscopeStatus" in window;
}

export function setStatus(json) {
  window.trustscopeStatus = JSON.parse(json);
}
