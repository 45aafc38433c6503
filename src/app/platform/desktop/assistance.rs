//! Hands egui's tree to the system's screen reader through AccessKit, and its requests back to egui. It also follows
//! the system's wish for less motion.

use std::time::Duration;

use bevy::a11y::{AccessibilityRequested, ManageAccessibilityUpdates};
use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy::winit::accessibility::{ACCESS_KIT_ADAPTERS, WinitActionRequestHandlers};
use bevy_egui::egui::accesskit::{self, TreeUpdate};
use bevy_egui::input::EguiInputEvent;
use bevy_egui::{EguiOutput, PrimaryEguiContext, egui};
use mundy::{Interest, Preferences, ReducedMotion};

use super::fresh_ids::FreshIds;
use crate::app::platform::assistance::as_spoken;
use crate::app::platform::{Assistance, Workers};

/// How often it is checked whether a screen reader has come, and once one has, whether it asks for anything.
const WITHOUT_READER: Duration = Duration::from_millis(500);
const WITH_READER: Duration = Duration::from_millis(30);

/// The system reports its preference for as long as this is kept.
#[derive(Resource)]
struct MotionPreference(#[expect(dead_code)] mundy::Subscription);

/// Call this on the main thread, after Bevy's own plugins have been added.
pub fn add_to(app: &mut App, workers: &Workers) {
    let assistance = app.world_mut().get_resource_or_init::<Assistance>().clone();
    let window = workers.clone();
    let subscription = Preferences::subscribe(Interest::ReducedMotion, move |preferences: Preferences| {
        assistance.set_wants_less_motion(preferences.reduced_motion == ReducedMotion::Reduce);
        window.wake();
    });
    // Bevy would send a tree of its own entities, which is empty here.
    app.world_mut().resource_mut::<ManageAccessibilityUpdates>().set(false);
    app.insert_resource(MotionPreference(subscription))
        .init_resource::<FreshIds>()
        .add_systems(First, (watch_for_requests, pass_on_requests).chain())
        .add_systems(Last, send_tree);
}

/// Starts a thread that wakes the window for a screen reader, since Bevy only notes what the reader asks for.
fn watch_for_requests(
    window: Single<Entity, With<PrimaryWindow>>,
    handlers: Res<WinitActionRequestHandlers>,
    (has_come, assistance, workers): (Res<AccessibilityRequested>, Res<Assistance>, Res<Workers>),
    mut is_watching: Local<bool>,
) {
    let Some(requests) = handlers.get(&*window).filter(|_| !*is_watching).cloned() else { return };
    *is_watching = true;
    let (has_come, assistance, workers) = (has_come.clone(), assistance.clone(), workers.clone());
    std::thread::spawn(move || {
        loop {
            if has_come.get() {
                // A reader that is started anew sets this again, and must be sent the tree again.
                has_come.set(false);
                assistance.note_screen_reader();
                workers.wake();
            } else if requests.lock().is_ok_and(|requests| !requests.is_empty()) {
                workers.wake();
            }
            std::thread::sleep(if assistance.has_screen_reader() { WITH_READER } else { WITHOUT_READER });
        }
    });
}

/// Takes the requests before this frame's pass of egui. Bevy reports those that come later as messages, a frame late.
fn pass_on_requests(
    window: Single<Entity, With<PrimaryWindow>>,
    context: Single<Entity, With<PrimaryEguiContext>>,
    handlers: Res<WinitActionRequestHandlers>,
    mut reported: MessageReader<bevy::a11y::ActionRequest>,
    ids: Res<FreshIds>,
    mut for_egui: MessageWriter<EguiInputEvent>,
) {
    let mut requests: Vec<accesskit::ActionRequest> = reported.read().map(|request| request.0.clone()).collect();
    if let Some(Ok(mut waiting)) = handlers.get(&*window).map(|handler| handler.lock()) {
        requests.extend(waiting.drain(..));
    }
    for request in requests.into_iter().filter_map(|request| ids.for_egui(request)) {
        for_egui.write(EguiInputEvent { context: *context, event: egui::Event::AccessKitActionRequest(request) });
    }
}

fn send_tree(
    window: Single<(Entity, &Window), With<PrimaryWindow>>,
    output: Single<&EguiOutput, With<PrimaryEguiContext>>,
    mut reported: MessageReader<bevy::a11y::ActionRequest>,
    workers: Res<Workers>,
    mut ids: ResMut<FreshIds>,
    _main_thread: NonSendMarker,
) {
    if reported.read().count() > 0 {
        workers.wake();
    }
    let Some(tree) = &output.platform_output.accesskit_update else { return };
    let (entity, window) = *window;
    ACCESS_KIT_ADAPTERS.with_borrow_mut(|adapters| {
        if let Some(adapter) = adapters.get_mut(&entity) {
            adapter.update_if_active(|| for_screen_reader(tree.clone(), &window.title, &mut ids));
        }
    });
}

fn for_screen_reader(mut tree: TreeUpdate, title: &str, ids: &mut FreshIds) -> TreeUpdate {
    let root = egui::accesskit_root_id().accesskit_id();
    for (id, node) in &mut tree.nodes {
        if *id == root {
            node.set_label(title);
        } else if let Some(label) = node.label().map(as_spoken) {
            node.set_label(label);
        } else if let Some(text) = node.value().filter(|_| node.role() == accesskit::Role::Label).map(as_spoken) {
            node.set_value(text);
        }
        if cfg!(target_os = "linux") {
            describe_lost_states(node);
        }
    }
    ids.renumber(&mut tree);
    tree
}

/// AccessKit does not pass these states on to AT-SPI, so they go before the description, which it does pass on.
fn describe_lost_states(node: &mut accesskit::Node) {
    let mut sentences = Vec::new();
    if node.is_disabled() && node.role() != accesskit::Role::Label {
        sentences.push("Unavailable.".to_owned());
    }
    if node.role() == accesskit::Role::ComboBox {
        sentences.extend(node.value().map(|chosen| format!("Chosen: {chosen}.")));
    }
    match node.is_expanded() {
        Some(true) => sentences.push("Expanded.".into()),
        Some(false) => sentences.push("Collapsed.".into()),
        None => {}
    }
    if !sentences.is_empty() {
        sentences.extend(node.description().map(Into::into));
        node.set_description(sentences.join(" "));
    }
}
