//! This very program as one file, which its page puts together.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen::closure::Closure;

use super::page;
use crate::error::{Error, Result};
use crate::pausable::pause;
use crate::scene::PageFile;

pub fn is_bundled() -> bool {
    true
}

pub async fn bundled() -> Result<PageFile> {
    let answer = Rc::new(Cell::new(None));
    let slot = answer.clone();
    page::make_one_file(Closure::once_into_js(move |text: String, failure: Option<String>| {
        slot.set(Some(failure.map_or(Ok(text), Err)));
    }));
    loop {
        match answer.take() {
            Some(Ok(text)) => return PageFile::as_program(text),
            Some(Err(cause)) => return Err(Error::new(format!("The page cannot make a copy of itself: {cause}"))),
            None => pause().await,
        }
    }
}
