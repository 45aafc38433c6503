//! The calls between the program and its page, both ways.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use bevy_egui::egui;
use bevy_egui::egui::accesskit::{Action, NodeId};
use wasm_bindgen::prelude::*;

use crate::app::platform::{Arrival, Workers, action_request};
use crate::files::in_memory;

#[wasm_bindgen(raw_module = "./page.js")]
extern "C" {
    #[wasm_bindgen(js_name = userAgent)]
    pub fn user_agent() -> String;
    pub fn after(milliseconds: f64, callback: JsValue);
    /// Calls the callback at each interval, and once more as the page closes.
    pub fn every(milliseconds: f64, callback: JsValue);
    /// Called in every frame.
    #[wasm_bindgen(js_name = showTitle)]
    pub fn show_title(title: &str);
    /// Takes away the progress bar that covers the canvas.
    #[wasm_bindgen(js_name = showWindow)]
    pub fn show_window();
    #[wasm_bindgen(js_name = showFailure)]
    pub fn show_failure(cause: &str);
    #[wasm_bindgen(js_name = wantsStatus)]
    pub fn wants_status() -> bool;
    #[wasm_bindgen(js_name = setStatus)]
    pub fn set_status(json: &str);
}

#[wasm_bindgen(raw_module = "./address.js")]
extern "C" {
    pub fn address() -> String;
    /// Returns the address that the page was called by, before the program changed it.
    #[wasm_bindgen(js_name = homeAddress)]
    pub fn home_address() -> String;
    /// Changes the address that the browser shows, without opening anything.
    #[wasm_bindgen(js_name = setAddress)]
    pub fn set_own_address(address: &str);
    /// Returns whether the browser has allowed it.
    #[wasm_bindgen(js_name = openTab)]
    pub fn open_tab(address: &str) -> bool;
}

#[wasm_bindgen(raw_module = "./files.js")]
extern "C" {
    /// The callback gets the file's name, or an empty one after a cancel.
    #[wasm_bindgen(js_name = pickFile)]
    pub fn pick_file(callback: JsValue);
    pub fn download(name: &str, bytes: &[u8]);
}

#[wasm_bindgen(raw_module = "./parts.js")]
extern "C" {
    /// The callback gets the text of `trustscope.html`, and the cause if that could not be made.
    #[wasm_bindgen(js_name = makeOneFile)]
    pub fn make_one_file(callback: JsValue);
}

#[wasm_bindgen(raw_module = "./framed.js")]
extern "C" {
    /// While a finger holds an agent or a link, it does not scroll the page around this one.
    #[wasm_bindgen(js_name = keepFinger)]
    pub fn keep_finger(is_holding: bool);
    #[wasm_bindgen(js_name = claimInput)]
    pub fn claim_input(tab: bool, shift_tab: bool, scrolling: bool, arrows: bool);
}

#[wasm_bindgen(raw_module = "./mirror.js")]
extern "C" {
    #[wasm_bindgen(js_name = showMirror)]
    pub fn show_mirror(json: &str);
    #[wasm_bindgen(js_name = wantsLessMotion)]
    pub fn wants_less_motion() -> bool;
}

#[wasm_bindgen(raw_module = "./storage.js")]
extern "C" {
    #[wasm_bindgen(js_name = readStored)]
    pub fn read_stored(key: &str) -> Option<String>;
    /// Returns the cause of a failure.
    pub fn store(key: &str, text: &str) -> Option<String>;
    #[wasm_bindgen(js_name = removeStored)]
    pub fn remove_stored(key: &str);
    #[wasm_bindgen(js_name = newWorkKey)]
    pub fn new_work_key() -> String;
    /// Returns the storage keys of unsaved work from pages that are no longer open, oldest first. Given an address, it
    /// returns only the work that was done there.
    #[wasm_bindgen(js_name = abandonedWorkKeys)]
    pub fn abandoned_work_keys(address: Option<String>) -> Vec<String>;
    #[wasm_bindgen(js_name = secondsSinceStored)]
    pub fn seconds_since_stored(key: &str) -> f64;
}

#[wasm_bindgen(raw_module = "./keyboard.js")]
extern "C" {
    /// Called in every frame, with the top of the field that has the focus, in the page's pixels.
    #[wasm_bindgen(js_name = placeKeyboard)]
    pub fn place_keyboard(top: Option<f32>);
}

thread_local! {
    static WINDOW: RefCell<Option<Workers>> = const { RefCell::new(None) };
    static ARRIVALS: RefCell<Vec<Arrival>> = const { RefCell::new(Vec::new()) };
    static ACTION_REQUESTS: RefCell<Vec<egui::Event>> = const { RefCell::new(Vec::new()) };
    static PINCH: Cell<Option<f32>> = const { Cell::new(None) };
}

pub fn listen(workers: Workers) {
    WINDOW.set(Some(workers));
}

pub fn take_arrivals() -> Vec<Arrival> {
    ARRIVALS.take()
}

#[wasm_bindgen]
pub fn wake() {
    if let Some(window) = WINDOW.with_borrow(Clone::clone) {
        window.wake();
    }
}

/// Keeps a file that the page hands in, so that it can be read by its name from then on.
#[wasm_bindgen(js_name = keepFile)]
pub fn keep_file(name: &str, bytes: Option<Vec<u8>>, length: f64) {
    in_memory::keep(name.as_ref(), bytes, length as u64);
}

/// Returns the size of the largest file that the page should read.
#[wasm_bindgen(js_name = mostFileBytes)]
pub fn most_file_bytes() -> f64 {
    crate::limits::MAX_FILE_BYTES as f64
}

#[wasm_bindgen(js_name = openFiles)]
pub fn open_files(names: Vec<String>) {
    arrive(Arrival::Files(names.into_iter().map(PathBuf::from).collect()));
}

#[wasm_bindgen(js_name = carryCourse)]
pub fn carry_course(json: String) {
    arrive(Arrival::Course(json));
}

#[wasm_bindgen]
pub fn warn(text: String) {
    arrive(Arrival::Warning(text));
}

#[wasm_bindgen(js_name = refuseCopy)]
pub fn refuse_copy() {
    arrive(Arrival::RefusedCopy);
}

#[wasm_bindgen(js_name = endFocus)]
pub fn end_focus() {
    arrive(Arrival::EndOfFocus);
}

#[wasm_bindgen]
pub fn pinch(factor: f32) {
    PINCH.set(Some(PINCH.get().unwrap_or(1.0) * factor));
    wake();
}

/// Returns by what factor a trackpad has zoomed since this was last asked, if it has.
pub fn take_pinch() -> Option<f32> {
    PINCH.take()
}

/// A screen reader has clicked the hidden element of this node, or else given it the focus.
#[wasm_bindgen(js_name = requestAction)]
pub fn request_action(node: &str, action: &str) {
    let Ok(node) = node.parse() else { return };
    let action = if action == "click" { Action::Click } else { Action::Focus };
    ACTION_REQUESTS.with_borrow_mut(|requests| requests.push(action_request(NodeId(node), action)));
    wake();
}

pub fn take_action_requests() -> Vec<egui::Event> {
    ACTION_REQUESTS.take()
}

#[wasm_bindgen(js_name = openAddress)]
pub fn open_address(address: String) {
    arrive(Arrival::Address(address));
}

#[wasm_bindgen(js_name = endFullScreen)]
pub fn end_full_screen() {
    arrive(Arrival::EndOfFullScreen);
}

fn arrive(arrival: Arrival) {
    ARRIVALS.with_borrow_mut(|arrivals| arrivals.push(arrival));
    wake();
}
