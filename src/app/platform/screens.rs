//! Shares two screens between the room's slide and a second window for the lecturer.

use bevy::camera::RenderTarget;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::{Monitor, PrimaryMonitor, PrimaryWindow, RequestRedraw, WindowMode, WindowRef};
use bevy_egui::EguiSchedule;

use super::split_screen;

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
    /// This outlasts a presentation, since a projector that is the primary screen stays so.
    pub are_swapped: bool,
}

impl Default for Screens {
    fn default() -> Self {
        Self { has_second: false, is_second_wanted: true, are_swapped: false }
    }
}

/// A monitor, or a part of one that the system treats as a screen of its own.
#[derive(Clone, Copy, PartialEq)]
struct Screen {
    monitor: Entity,
    area: IRect,
    is_part: bool,
}

impl Screen {
    fn full_screen(self) -> WindowMode {
        WindowMode::BorderlessFullscreen(MonitorSelection::Entity(self.monitor))
    }

    /// winit puts a window that fills a monitor at its corner, which is right for only one of its parts.
    fn hold(self, window: &mut Mut<Window>) {
        let corner = WindowPosition::At(self.area.min);
        if self.is_part && window.position != corner {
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
    /// The monitors for which `sharing` was decided. It is decided anew when they change, and for each presentation.
    decided_for: Option<Vec<Screen>>,
    /// Which screen has what, before any swap. This is none with only one.
    sharing: Option<Sharing>,
    /// The screen on which the lecturer's window was opened.
    opened_on: Option<Screen>,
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
        let monitors = is_presenting.then(|| self.distinct_monitors());
        if self.arrangement.decided_for != monitors {
            self.arrangement.sharing = monitors.as_deref().and_then(|monitors| share(&with_parts(monitors), main));
            self.arrangement.decided_for = monitors;
        }
        let mut sharing = self.arrangement.sharing;
        self.screens.has_second = sharing.is_some();
        if let Some(Sharing { room, lecturer }) = sharing.as_mut().filter(|_| self.screens.are_swapped) {
            std::mem::swap(room, lecturer);
        }
        let shows_notes = has_pages && self.screens.is_second_wanted;
        self.put_lecturer_on(sharing.filter(|_| shows_notes).map(|sharing| sharing.lecturer));

        let mode = match sharing {
            Some(sharing) => sharing.room.full_screen(),
            None if is_presenting => WindowMode::BorderlessFullscreen(MonitorSelection::Current),
            None => WindowMode::Windowed,
        };
        if main.mode != mode {
            main.mode = mode;
        }
        if let Some(sharing) = sharing {
            sharing.room.hold(main);
        }
    }

    /// Returns the primary monitor first.
    fn distinct_monitors(&self) -> Vec<Screen> {
        let mut all: Vec<_> = self.monitors.iter().collect();
        all.sort_by_key(|&(_, monitor, is_primary)| (!is_primary, monitor.physical_position.to_array()));
        let mut distinct: Vec<Screen> = Vec::new();
        for (entity, monitor, _) in all {
            let corner = monitor.physical_position;
            if distinct.iter().all(|other| other.area.min != corner) {
                let area = IRect::from_corners(corner, corner + monitor.physical_size().as_ivec2());
                distinct.push(Screen { monitor: entity, area, is_part: false });
            }
        }
        distinct
    }

    fn put_lecturer_on(&mut self, screen: Option<Screen>) {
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

/// Replaces a lone monitor by its parts, if it is split.
fn with_parts(monitors: &[Screen]) -> Vec<Screen> {
    let &[only] = monitors else { return monitors.into() };
    let mut parts = split_screen::parts().unwrap_or_default();
    parts.dedup_by_key(|area| area.min);
    parts.into_iter().map(|area| Screen { area, is_part: true, ..only }).collect()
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
