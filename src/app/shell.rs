//! Ties the features to a real window: its frames, its title, its size and its end.

use bevy::prelude::*;
use bevy::window::{CursorOptions, PrimaryWindow, WindowCloseRequested, WindowMode};
use bevy_egui::{EguiContext, EguiPostUpdateSet, EguiPreUpdateSet, EguiPrimaryContextPass, PrimaryEguiContext};

use super::action::Actions;
use super::command::Command;
use super::frame;
use super::open_and_save::{HasQuit, QuitUnasked, Reading};
use super::platform::{
    LecturerPass, NativeWindow, OfLecturer, Platform, ScreenArranger, Screens, Storage, forget_pointer_after_move,
    is_interrupted, show_window, take_quit_request,
};
use super::present::annotator::Annotator;
use super::screen::WindowTitle;
use super::settings::Settings;
use super::workspace::Workspace;
use crate::error::Result;

/// Returns when the window has closed.
pub fn run(add_features: impl FnOnce(&mut App, Platform) -> Result<()>) -> Result<()> {
    let storage = Storage::of_user();
    let mut app = App::new();
    let window = NativeWindow::add_to(&mut app, Settings::load(&storage).window)?;
    let workers = window.workers.clone();
    add_features(
        &mut app,
        Platform { workers, storage, sound: super::platform::system_sound(), has_file_dialog: true },
    )?;
    app.add_systems(
        EguiPrimaryContextPass,
        (quit_on_close, quit_on_interrupt, run_frame, clear_to_canvas, show_once_read, exit_once_quit).chain(),
    );
    app.add_systems(LecturerPass, run_lecturer_frame);
    app.add_systems(
        PreUpdate,
        forget_pointer_after_move.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
    );
    // bevy_egui expects a pass of each window that exists when it takes the output, so a new one must come after that.
    app.add_systems(PostUpdate, (match_window, hide_arrow).after(EguiPostUpdateSet::ProcessOutput));
    window.run(app)
}

fn quit_on_close(
    mut requests: MessageReader<WindowCloseRequested>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    lecturer_parts: Query<(), With<OfLecturer>>,
    mut screens: ResMut<Screens>,
    mut actions: Actions,
) {
    let (of_lecturer, of_main): (Vec<_>, Vec<_>) =
        requests.read().partition(|request| lecturer_parts.contains(request.window));
    screens.is_second_wanted &= of_lecturer.is_empty();
    if !of_main.is_empty() || take_quit_request() {
        // The Dock and the taskbar close a minimised window too, where nobody would see the question about unsaved
        // work.
        window.set_minimized(false);
        actions.run(Command::Quit);
    }
}

fn quit_on_interrupt(has_quit: Res<HasQuit>, mut actions: Actions) {
    if is_interrupted() && !has_quit.0 {
        actions.send(QuitUnasked);
    }
}

fn run_frame(
    world: &mut World,
    contexts: &mut QueryState<&mut EguiContext, With<PrimaryEguiContext>>,
) -> bevy::ecs::error::Result {
    let context = contexts.single_mut(world)?.get_mut().clone();
    frame::run(world, &context);
    Ok(())
}

fn run_lecturer_frame(world: &mut World, contexts: &mut QueryState<&mut EguiContext, With<OfLecturer>>) {
    if let Ok(mut context) = contexts.single_mut(world) {
        let context = context.get_mut().clone();
        super::screen::draw_for_lecturer(world, &context);
    }
}

/// The canvas is left unpainted, since clearing costs a software renderer far less than filling.
fn clear_to_canvas(mut clear: ResMut<ClearColor>, settings: Res<Settings>) {
    let [red, green, blue, _] = settings.theme.theme().canvas.to_array();
    clear.0 = Color::srgb_u8(red, green, blue);
}

fn match_window(
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    workspace: Res<Workspace>,
    title: Res<WindowTitle>,
    mut screens: ScreenArranger,
    mut settings: ResMut<Settings>,
) {
    let was_full_screen = window.mode != WindowMode::Windowed;
    screens.arrange(&mut window, workspace.is_presenting, workspace.shows_page);
    if window.title != title.0 {
        window.title.clone_from(&title.0);
    }
    if !workspace.is_presenting && !was_full_screen {
        settings.remember_window(window.width(), window.height());
    }
}

/// Uncovers the window once no scene is being read. Otherwise a page would show the welcome scene until the one that
/// its address names is ready.
fn show_once_read(reading: Res<Reading>) {
    if !reading.is_under_way() {
        show_window();
    }
}

fn exit_once_quit(has_quit: Res<HasQuit>, mut exit: MessageWriter<AppExit>) {
    if has_quit.0 {
        exit.write(AppExit::Success);
    }
}

/// The arrow would cover the laser dot.
fn hide_arrow(mut cursor: Single<&mut CursorOptions, With<PrimaryWindow>>, annotator: Res<Annotator>) {
    if cursor.visible != annotator.spot.is_none() {
        cursor.visible = annotator.spot.is_none();
    }
}
