//! Shares two screens between the room's slide and a second window for the lecturer.

use bevy::camera::RenderTarget;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::{Monitor, PrimaryMonitor, PrimaryWindow, RequestRedraw, WindowMode, WindowRef};
use bevy_egui::{EguiInput, EguiSchedule, PrimaryEguiContext, egui};

use super::x11_screens;

/// Runs once in each pass of the lecturer's window.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct LecturerPass;

/// Marks the lecturer's window and its camera.
#[derive(Component)]
pub struct OfLecturer;

#[derive(Resource)]
pub struct Screens {
    /// This is only set while presenting. Two screens that mirror each other count as one.
    pub has_second: bool,
    pub is_second_wanted: bool,
    pub has_lecturer_window: bool,
    /// This outlasts a presentation, since a projector that is the primary screen stays so.
    pub are_swapped: bool,
}

impl Default for Screens {
    fn default() -> Self {
        Self { has_second: false, is_second_wanted: true, has_lecturer_window: false, are_swapped: false }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Screen {
    area: IRect,
    /// Bevy's monitor with the same corner. Under X11 there may be none.
    monitor: Option<Entity>,
    is_of_x11: bool,
}

impl Screen {
    fn full_screen(self) -> WindowMode {
        WindowMode::BorderlessFullscreen(self.monitor.map_or(MonitorSelection::Current, MonitorSelection::Entity))
    }

    /// winit moves a window that goes to full screen onto a monitor that it knows. This moves it on from there.
    fn hold(self, window: &mut Mut<Window>) {
        let corner = WindowPosition::At(self.area.min);
        if self.is_of_x11 && window.position != corner {
            window.position = corner;
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Sharing {
    room: Screen,
    lecturer: Screen,
}

#[derive(Default)]
struct Arrangement {
    /// The screens for which `sharing` was decided. It is decided anew when they change, and for each presentation.
    decided_for: Option<Vec<Screen>>,
    /// Which screen has what, before any swap. This is none with only one.
    sharing: Option<Sharing>,
    /// The screen on which the lecturer's window was opened.
    opened_on: Option<Screen>,
    /// The screen that the main window was last told to fill.
    filled: Option<Screen>,
}

#[derive(SystemParam)]
pub struct ScreenArranger<'w, 's> {
    screens: ResMut<'w, Screens>,
    monitors: Query<'w, 's, (Entity, &'static Monitor, Has<PrimaryMonitor>)>,
    lecturer_parts: Query<'w, 's, Entity, With<OfLecturer>>,
    lecturer_window: Query<'w, 's, &'static mut Window, (With<OfLecturer>, Without<PrimaryWindow>)>,
    arrangement: Local<'s, Arrangement>,
    redraws: MessageWriter<'w, RequestRedraw>,
    commands: Commands<'w, 's>,
}

impl ScreenArranger<'_, '_> {
    /// Lets the `main` window fill its screen while presenting, and opens, moves or closes the lecturer's.
    pub fn arrange(&mut self, main: &mut Mut<Window>, is_presenting: bool, has_pages: bool) {
        let screens = is_presenting.then(|| self.distinct_screens());
        if self.arrangement.decided_for != screens {
            self.arrangement.sharing = screens.as_deref().and_then(|screens| share(screens, main));
            self.arrangement.decided_for = screens;
        }
        let mut sharing = self.arrangement.sharing;
        self.screens.has_second = sharing.is_some();
        if let Some(Sharing { room, lecturer }) = sharing.as_mut().filter(|_| self.screens.are_swapped) {
            std::mem::swap(room, lecturer);
        }
        let shows_notes = has_pages && self.screens.is_second_wanted;
        self.put_lecturer_on(sharing.filter(|_| shows_notes).map(|sharing| sharing.lecturer));

        let only = self.arrangement.decided_for.as_ref().and_then(|screens| screens.first().copied());
        let room = sharing.map(|sharing| sharing.room).or(only);
        // Some window managers keep a window on the screen that it fills, so it moves in a frame in which it fills none.
        let before = std::mem::replace(&mut self.arrangement.filled, room);
        let is_moving = before.zip(room).is_some_and(|(before, room)| room.is_of_x11 && before.area != room.area);
        let mode = match room {
            Some(_) if is_moving => {
                self.redraws.write(RequestRedraw);
                WindowMode::Windowed
            }
            Some(room) if room.is_of_x11 || sharing.is_some() => room.full_screen(),
            _ if is_presenting => WindowMode::BorderlessFullscreen(MonitorSelection::Current),
            _ => WindowMode::Windowed,
        };
        if main.mode != mode {
            main.mode = mode;
        }
        if let Some(room) = room.filter(|_| !is_moving) {
            room.hold(main);
        }
    }

    /// Returns the primary screen first.
    fn distinct_screens(&self) -> Vec<Screen> {
        let mut monitors: Vec<_> = self.monitors.iter().collect();
        monitors.sort_by_key(|&(_, monitor, is_primary)| (!is_primary, monitor.physical_position.to_array()));
        let area_of = |it: &Monitor| {
            IRect::from_corners(it.physical_position, it.physical_position + it.physical_size().as_ivec2())
        };
        let of_x11 = x11_screens::areas();
        let is_of_x11 = of_x11.is_some();
        let mut distinct: Vec<Screen> = Vec::new();
        for area in of_x11.unwrap_or_else(|| monitors.iter().map(|&(_, monitor, _)| area_of(monitor)).collect()) {
            if distinct.iter().all(|other| other.area.min != area.min) {
                let known = monitors.iter().find(|(_, monitor, _)| monitor.physical_position == area.min);
                distinct.push(Screen { area, monitor: known.map(|&(entity, ..)| entity), is_of_x11 });
            }
        }
        distinct
    }

    fn put_lecturer_on(&mut self, screen: Option<Screen>) {
        self.screens.has_lecturer_window = screen.is_some();
        if std::mem::replace(&mut self.arrangement.opened_on, screen) == screen {
            if let Some((screen, mut window)) = screen.zip(self.lecturer_window.single_mut().ok()) {
                screen.hold(&mut window);
            }
            return;
        }
        self.redraws.write(RequestRedraw);
        for part in &self.lecturer_parts {
            self.commands.entity(part).despawn();
        }
        let Some(screen) = screen else { return };
        let window = Window {
            title: "Notes - trustscope".into(),
            name: Some("trustscope".into()),
            mode: screen.full_screen(),
            // Without a window manager, nobody makes it fill the screen.
            position: WindowPosition::At(screen.area.min),
            resolution: screen.area.size().as_uvec2().into(),
            ..default()
        };
        let target = RenderTarget::Window(WindowRef::Entity(self.commands.spawn((window, OfLecturer)).id()));
        self.commands.spawn((Camera2d, Msaa::Off, target, EguiSchedule::new(LecturerPass), OfLecturer));
    }
}

/// A slide that moves to the other screen is not told that it has left the pointer behind, and would go on marking what
/// was under it.
pub fn forget_pointer_after_move(
    mut moves: MessageReader<WindowMoved>,
    screens: Res<Screens>,
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
) {
    if moves.read().count() > 0 && screens.has_lecturer_window {
        input.events.push(egui::Event::PointerGone);
    }
}

/// The lecturer keeps the primary screen, which is the first. The room gets the one that the window is on, or else
/// the second.
fn share(screens: &[Screen], main: &Window) -> Option<Sharing> {
    let &[primary, second, ..] = screens else { return None };
    let middle = match main.position {
        WindowPosition::At(corner) => Some(corner + main.physical_size().as_ivec2() / 2),
        WindowPosition::Automatic | WindowPosition::Centered(_) => None,
    };
    let under_window = middle.and_then(|middle| screens[1..].iter().find(|screen| screen.area.contains(middle)));
    Some(Sharing { room: under_window.copied().unwrap_or(second), lecturer: primary })
}
