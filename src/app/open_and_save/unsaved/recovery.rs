//! Unsaved work that earlier runs left behind.

use std::sync::Arc;

use bevy::prelude::*;

use super::recovery_text::{self, Header};
use crate::app::action::Actions;
use crate::app::document::{LoadedScene, OpenScene, SceneSource};
use crate::app::notices::{AbandonedKey, WayBack};
use crate::app::open_and_save::reading::Reading;
use crate::app::open_and_save::requests::SceneOpened;
use crate::app::platform::{RecoveryFile, Storage, Workers};
use crate::error::Result;
use crate::picture::text::plain;
use crate::progress::Progress;
use crate::scene::Bookmark;
use crate::words::{count, shorten};

pub fn plugin(app: &mut App) {
    let files = app.world().resource::<Storage>().abandoned_files();
    let offered = files.into_iter().enumerate().map(|(index, file)| Abandoned::new(AbandonedKey(index), file));
    app.insert_resource(AbandonedWork { offered: offered.collect(), discarded: Vec::new(), is_put_off: false })
        .add_observer(recover)
        .add_observer(open_or_give_up)
        .add_observer(forget_once_open)
        .add_observer(discard)
        .add_observer(put_off)
        .add_observer(offer_newest);
}

#[derive(Resource, Deref)]
pub struct AbandonedWork {
    /// Oldest first.
    #[deref]
    offered: Vec<Abandoned>,
    /// These can still be brought back until the program ends.
    discarded: Vec<Abandoned>,
    is_put_off: bool,
}

impl AbandonedWork {
    pub fn is_on_offer(&self) -> bool {
        !self.offered.is_empty() && !self.is_put_off
    }

    pub(super) fn discarded(&self) -> &[Abandoned] {
        &self.discarded
    }

    fn forget(&mut self, is_meant: impl Fn(&Abandoned) -> bool) {
        self.offered.retain(|work| !is_meant(work));
        self.discarded.retain(|work| !is_meant(work));
    }
}

#[derive(Clone)]
pub struct Abandoned {
    pub key: AbandonedKey,
    /// The scene's title in quotation marks, with its page if it has one.
    pub name: String,
    file: RecoveryFile,
    /// What the file held, once that has been discarded.
    text: Option<Arc<str>>,
}

impl Abandoned {
    fn new(key: AbandonedKey, file: RecoveryFile) -> Self {
        let name = file.read(|text| Ok(name_of(text))).unwrap_or_else(|_| name_of(""));
        Self { key, name, file, text: None }
    }

    /// Returns how long ago the work was last changed, as in "3 hours".
    fn age(&self) -> String {
        match self.file.age().as_secs() as usize / 60 {
            0 => "a moment".into(),
            minutes @ ..120 => count(minutes, "minute"),
            minutes @ ..2880 => count(minutes / 60, "hour"),
            minutes => count(minutes / 1440, "day"),
        }
    }

    pub fn name_and_age(&self) -> String {
        format!("{}, {} ago", self.name, self.age())
    }

    pub fn offer_in_words(&self) -> String {
        format!("There is unsaved work on {} from {} ago.", self.name, self.age())
    }

    async fn load(self, progress: &Progress) -> Result<LoadedScene> {
        let (Header { path, bookmark, has_take }, mut scene) = match &self.text {
            Some(text) => recovery_text::parse(text)?,
            None => self.file.read(recovery_text::parse)?,
        };
        // In round 0, work that began later would seem to be lost.
        let last_edit = scene.setup.events.last().map_or(0, |event| event.round);
        scene.bookmark = Some(Box::new(bookmark.unwrap_or(Bookmark::at_round(last_edit))));
        Ok(LoadedScene::new(scene, SceneSource::Recovered { file: self.file, path, has_take }).prepared(progress).await)
    }
}

fn name_of(text: &str) -> String {
    let title = match recovery_text::title_in(text) {
        Some(title) => format!("“{}”", shorten(&plain(&title), 40)),
        None => "a scene without a title".into(),
    };
    let header = recovery_text::parse_header(text);
    match header.bookmark.and_then(|bookmark| bookmark.page) {
        _ if header.has_take => format!("{title} (a recording)"),
        Some(page) => format!("{title} (page {page})"),
        None => title,
    }
}

#[derive(Event)]
pub struct DiscardAbandoned(pub AbandonedKey);

/// Takes down the offer. The work stays in the menu, and is offered again at the next start.
#[derive(Event)]
pub struct PutOffAbandoned;

/// Offers the newest piece in a notice, for a window that starts in presenter mode and so has no place for the list.
#[derive(Event)]
pub struct OfferNewestWork;

#[derive(Event)]
struct WorkRead(AbandonedKey, Result<LoadedScene>);

/// The recovery file stays until this run of the program has written its own copy.
fn recover(way_back: On<WayBack>, abandoned: Res<AbandonedWork>, mut reading: ResMut<Reading>, workers: Res<Workers>) {
    let WayBack::Recover(key) = *way_back else { return };
    let Some(work) = abandoned.iter().chain(&abandoned.discarded).find(|work| work.key == key).cloned() else { return };
    reading.start(&workers, async move |progress| Ok(WorkRead(key, work.load(progress).await)));
}

fn open_or_give_up(read: On<WorkRead>, mut abandoned: ResMut<AbandonedWork>, mut actions: Actions) {
    match &*read {
        WorkRead(_, Ok(loaded)) => actions.send(OpenScene(loaded.clone())),
        WorkRead(key, Err(error)) => {
            abandoned.forget(|work| work.key == *key);
            actions.report(error);
        }
    }
}

fn forget_once_open(opened: On<SceneOpened>, mut abandoned: ResMut<AbandonedWork>) {
    if let SceneSource::Recovered { file, .. } = &opened.0 {
        abandoned.forget(|work| work.file == *file);
    }
}

fn discard(request: On<DiscardAbandoned>, mut abandoned: ResMut<AbandonedWork>, mut actions: Actions) {
    let Some(mut work) = abandoned.offered.extract_if(.., |work| work.key == request.0).next() else { return };
    // A file that cannot be read could not be brought back, so it stays on disk.
    match work.file.read(|text| Ok(text.into())) {
        Ok(text) => work.text = Some(text),
        Err(error) => return actions.report(&error),
    }
    work.file.discard();
    actions.offer(format!("The unsaved work on {} is discarded.", work.name), WayBack::Recover(work.key));
    abandoned.discarded.push(work);
}

fn put_off(_: On<PutOffAbandoned>, mut abandoned: ResMut<AbandonedWork>) {
    abandoned.is_put_off = true;
}

fn offer_newest(_: On<OfferNewestWork>, abandoned: Res<AbandonedWork>, mut actions: Actions) {
    if let Some(newest) = abandoned.last() {
        actions.offer(newest.offer_in_words(), WayBack::Recover(newest.key));
    }
}
