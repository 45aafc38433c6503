// The page's address, which the program keeps true to what is open.

import { isFramed } from "./page.js";

const packedSceneIn = (address) => address.match(/[#&]data=([^&]*)/)?.[1];
const namesScene = (address) => /[#&](scene|data|part)=/.test(address);

export function address() {
  return location.href;
}

// The address that the page was called by. The history keeps it through a reload.
export function homeAddress() {
  return history.state?.home ?? location.href;
}

export function setAddress(next) {
  const home = homeAddress();
  const leavesPackedScene = ![undefined, packedSceneIn(next)].includes(packedSceneIn(location.href));
  try {
    // A packed scene may be nowhere else, so the browser's Back still leads to it. A frame's history is its course's.
    if (leavesPackedScene && !isFramed) {
      history.pushState(null, "", next);
    } else {
      history.replaceState({ home }, "", next);
    }
    // An address without a scene would keep the course's own from every later reload.
    if (isResumed() && namesScene(next)) sessionStorage.setItem(`trustscope.place.${home}`, next);
  } catch {
    // A browser may refuse storage, or many changes in a row, as from a held key. The next page's comes through.
  }
}

// When a course's page is reloaded, its frame is called by the address that is written there, and so the tab keeps
// where the reader was. Frames that are written out in the page all have the same address, and cannot be told apart.
function isResumed() {
  return isFramed && location.protocol !== "about:";
}

export function resumeAddress() {
  try {
    const place = isResumed() && sessionStorage.getItem(`trustscope.place.${homeAddress()}`);
    if (place) setAddress(place);
  } catch {
    // Without storage, the frame begins where its address says.
  }
}

export function openTab(address) {
  // A tab that a sandboxed frame opens is sandboxed too, and an address of another kind cannot be opened again.
  if (!/^(https?|file):/.test(address) || (isFramed && window.origin === "null")) return false;
  return window.open(address, "_blank") !== null;
}
