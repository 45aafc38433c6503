//! A page has no terminal, so an error that ends the program takes the canvas's place.

use super::page;
use crate::error::Error;

pub fn show_if_unseen(error: &Error) {
    page::show_failure(&error.to_string());
}
