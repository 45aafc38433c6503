//! Unsaved work that earlier runs left behind, and work that the user has discarded.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;

use super::recovery_text::{self, Header};
use crate::app::action::Actions;
use crate::app::document::{LoadedScene, OpenScene, SceneSource};
use crate::app::notices::{AbandonedKey, WayBack};
use crate::app::open_and_save::as_left::{AsLeft, OpenWork};
use crate::app::open_and_save::reading::Reading;
use crate::app::open_and_save::requests::{SceneClosing, SceneOpened};
use crate::app::platform::{RecoveryFile, Storage, Workers};
use crate::error::Result;
use crate::picture::text::plain;
use crate::progress::Progress;
use crate::scene::Bookmark;
use crate::words::{count, shorten};

/// The menu lists this many pieces of discarded work, and older ones are forgotten.
const MOST_DISCARDED: usize = 10;

pub fn plugin(app: &mut App) {
    let mut abandoned = AbandonedWork::default();
    for file in app.world().resource::<Storage>().abandoned_files() {
        let name = file.read(|text| Ok(name_in(text))).unwrap_or_else(|_| name_in(""));
        let key = abandoned.new_key();
        abandoned.offered.push(Abandoned { key, name, file });
    }
    app.insert_resource(abandoned)
        .add_observer(recover)
        .add_observer(open_or_give_up)
        .add_observer(forget_once_open)
        .add_observer(discard)
        .add_observer(discard_open_scene)
        .add_observer(put_off)
        .add_observer(offer_newest);
}

#[derive(Resource, Default, Deref)]
pub struct AbandonedWork {
    /// Oldest first.
    #[deref]
    offered: Vec<Abandoned>,
    /// These can still be brought back until the program ends.
    pub(super) discarded: Vec<Discarded>,
    is_put_off: bool,
    last_key: usize,
}

impl AbandonedWork {
    pub fn is_on_offer(&self) -> bool {
        !self.offered.is_empty() && !self.is_put_off
    }

    fn new_key(&mut self) -> AbandonedKey {
        self.last_key += 1;
        AbandonedKey(self.last_key)
    }

    fn contents_of(&self, key: AbandonedKey) -> Option<Contents> {
        match self.offered.iter().find(|work| work.key == key) {
            Some(work) => Some(Contents::File(work.file.clone())),
            None => Some(self.discarded.iter().find(|work| work.key == key)?.contents.clone()),
        }
    }

    fn keep_discarded(&mut self, work: Discarded) {
        self.discarded.push(work);
        if self.discarded.len() > MOST_DISCARDED {
            self.discarded.remove(0);
        }
    }

    fn forget(&mut self, key: AbandonedKey) {
        self.offered.retain(|work| work.key != key);
        self.discarded.retain(|work| work.key != key);
    }
}

pub struct Abandoned {
    pub key: AbandonedKey,
    /// The scene's title in quotation marks, with its page if it has one.
    pub name: String,
    file: RecoveryFile,
}

impl Abandoned {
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
}

pub(super) struct Discarded {
    pub key: AbandonedKey,
    pub name: String,
    contents: Contents,
}

#[derive(Clone)]
enum Contents {
    File(RecoveryFile),
    /// What a recovery file held before it was removed.
    Text(Arc<str>),
    /// A scene that was open, with the file that it belongs in.
    Scene(Box<AsLeft>, Option<PathBuf>),
}

impl Contents {
    async fn load(self, key: AbandonedKey, progress: &Progress) -> Result<LoadedScene> {
        let (Header { path, bookmark, has_take }, mut scene) = match &self {
            Self::File(file) => file.read(recovery_text::parse)?,
            Self::Text(text) => recovery_text::parse(text)?,
            Self::Scene(left, path) => {
                (Header { path: path.clone(), bookmark: Some(left.bookmark()), has_take: false }, left.scene_to_write())
            }
        };
        // In round 0, work that began later would seem to be lost.
        let last_edit = scene.setup.events.last().map_or(0, |event| event.round);
        scene.bookmark = Some(Box::new(bookmark.unwrap_or(Bookmark::at_round(last_edit))));
        let file = if let Self::File(file) = self { Some(file) } else { None };
        Ok(LoadedScene::new(scene, SceneSource::Recovered { key, file, path, has_take }).prepared(progress).await)
    }
}

fn name_of(title: &str, page: Option<usize>) -> String {
    let title = match title.trim() {
        "" => "a scene without a title".into(),
        title => format!("“{}”", shorten(&plain(title), 40)),
    };
    page.map_or(title.clone(), |page| format!("{title} (page {page})"))
}

/// Returns the name of the work in a recovery file.
fn name_in(text: &str) -> String {
    let header = recovery_text::parse_header(text);
    let title = recovery_text::title_in(text).unwrap_or_default();
    let name = name_of(&title, header.bookmark.and_then(|bookmark| bookmark.page));
    if header.has_take { format!("{name} (a recording)") } else { name }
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
    let Some(contents) = abandoned.contents_of(key) else { return };
    reading.start(&workers, async move |progress| Ok(WorkRead(key, contents.load(key, progress).await)));
}

fn open_or_give_up(read: On<WorkRead>, mut abandoned: ResMut<AbandonedWork>, mut actions: Actions) {
    match &*read {
        WorkRead(_, Ok(loaded)) => actions.send(OpenScene(loaded.clone())),
        WorkRead(key, Err(error)) => {
            abandoned.forget(*key);
            actions.report(error);
        }
    }
}

fn forget_once_open(opened: On<SceneOpened>, mut abandoned: ResMut<AbandonedWork>) {
    if let SceneSource::Recovered { key, .. } = opened.0 {
        abandoned.forget(key);
    }
}

fn discard(request: On<DiscardAbandoned>, mut abandoned: ResMut<AbandonedWork>, mut actions: Actions) {
    let Some(Abandoned { key, name, file }) = abandoned.offered.extract_if(.., |work| work.key == request.0).next()
    else {
        return;
    };
    // A file that cannot be read could not be brought back, so it stays on disk.
    let contents = match file.read(|text| Ok(text.into())) {
        Ok(text) => Contents::Text(text),
        Err(error) => return actions.report(&error),
    };
    file.discard();
    actions.offer(format!("The unsaved work on {name} is discarded."), WayBack::Recover(key));
    abandoned.keep_discarded(Discarded { key, name, contents });
}

/// A scene closes with unsaved work only if the user has answered Discard, which may have been a slip.
fn discard_open_scene(_: On<SceneClosing>, work: OpenWork, mut abandoned: ResMut<AbandonedWork>) {
    if work.is_unsaved() {
        let page = work.player.playing.as_ref().map(|playing| playing.page());
        let name = name_of(&work.document.scene().title, page);
        let contents = Contents::Scene(Box::new(work.as_left()), work.file.path.clone());
        let key = abandoned.new_key();
        abandoned.keep_discarded(Discarded { key, name, contents });
    }
}

fn put_off(_: On<PutOffAbandoned>, mut abandoned: ResMut<AbandonedWork>) {
    abandoned.is_put_off = true;
}

fn offer_newest(_: On<OfferNewestWork>, abandoned: Res<AbandonedWork>, mut actions: Actions) {
    if let Some(newest) = abandoned.last() {
        let others = if abandoned.len() > 1 { " More → Bring back lists older work too." } else { "" };
        actions.offer(newest.offer_in_words() + others, WayBack::Recover(newest.key));
    }
}
