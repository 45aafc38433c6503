//! Addresses that lead to a scene: a link to copy, its QR code, and the address of the page that the program runs in.

mod address;
pub mod link_code;
mod links;
mod own_page;

use bevy::prelude::*;

pub use address::{CarryCourse, OpenAddress};
pub use links::WithdrawCopy;
pub use own_page::OwnPage;

pub fn plugin(app: &mut App) {
    app.init_resource::<OwnPage>().add_plugins((link_code::plugin, links::plugin, address::plugin));
}
