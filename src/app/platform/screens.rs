//! Shares two screens between the room's slide and a second window for the lecturer.

use bevy::camera::RenderTarget;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::{Monitor, PrimaryMonitor, RequestRedraw, WindowMode, WindowRef};
use bevy_egui::EguiSchedule;

/// Runs once in each pass of the lecturer's window.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct LecturerPass;

/// Marks the lecturer's window and its camera.
#[derive(Component)]
pub struct OfLecturer;

#[derive(Resource)]
pub struct Screens {
    /// Two screens that mirror each other count as one.
    pub has_second: bool,
    pub is_second_wanted: bool,
    pub are_swapped: bool,
}

impl Default for Screens {
    fn default() -> Self {
        Self { has_second: false, is_second_wanted: true, are_swapped: false }
    }
}

/// Which monitor has what, before any swap.
#[derive(Clone, Copy, PartialEq)]
struct Sharing {
    room: Entity,
    lecturer: Entity,
}

#[derive(Default)]
struct Arrangement {
    /// The monitors for which `sharing` was decided. It is decided anew when they change, and for each presentation.
    monitors: Vec<Entity>,
    sharing: Option<Sharing>,
    /// The monitor on which the lecturer's window was opened.
    opened_on: Option<Entity>,
}

#[derive(SystemParam)]
pub struct ScreenArranger<'w, 's> {
    screens: ResMut<'w, Screens>,
    monitors: Query<'w, 's, (Entity, &'static Monitor, Has<PrimaryMonitor>)>,
    lecturer_parts: Query<'w, 's, Entity, With<OfLecturer>>,
    arrangement: Local<'s, Arrangement>,
    redraws: MessageWriter<'w, RequestRedraw>,
    commands: Commands<'w, 's>,
}

impl ScreenArranger<'_, '_> {
    /// Opens, moves or closes the lecturer's window, and returns the mode that the `main` window is to have.
    pub fn arrange(&mut self, main: &Window, is_presenting: bool, has_pages: bool) -> WindowMode {
        let monitors = self.distinct_monitors();
        self.screens.has_second = monitors.len() > 1;
        if !is_presenting {
            self.arrangement.sharing = None;
        } else if self.arrangement.sharing.is_none() || self.arrangement.monitors != monitors {
            self.arrangement.sharing = self.share(&monitors, main, has_pages);
            self.arrangement.monitors = monitors;
        }
        let swapped = |Sharing { room, lecturer }| Sharing { room: lecturer, lecturer: room };
        let sharing =
            self.arrangement.sharing.map(|sharing| if self.screens.are_swapped { swapped(sharing) } else { sharing });
        self.put_lecturer_on(
            sharing.filter(|_| has_pages && self.screens.is_second_wanted).map(|sharing| sharing.lecturer),
        );
        match sharing {
            Some(sharing) => WindowMode::BorderlessFullscreen(MonitorSelection::Entity(sharing.room)),
            None if is_presenting => WindowMode::BorderlessFullscreen(MonitorSelection::Current),
            None => WindowMode::Windowed,
        }
    }

    /// Returns the primary monitor first.
    fn distinct_monitors(&self) -> Vec<Entity> {
        let mut all: Vec<_> = self.monitors.iter().collect();
        all.sort_by_key(|&(_, monitor, is_primary)| (!is_primary, monitor.physical_position.to_array()));
        let is_first_there =
            |index: &usize| all[..*index].iter().all(|it| it.1.physical_position != all[*index].1.physical_position);
        (0..all.len()).filter(is_first_there).map(|index| all[index].0).collect()
    }

    /// The lecturer keeps the primary monitor. Without pages there are no notes, so the slide stays where it is.
    fn share(&self, monitors: &[Entity], main: &Window, has_pages: bool) -> Option<Sharing> {
        let &[primary, second, ..] = monitors else { return None };
        let holds_window = |&entity: &Entity| {
            let (WindowPosition::At(corner), Ok((_, monitor, _))) = (main.position, self.monitors.get(entity)) else {
                return false;
            };
            let area = IRect::from_corners(
                monitor.physical_position,
                monitor.physical_position + monitor.physical_size().as_ivec2(),
            );
            area.contains(corner + main.physical_size().as_ivec2() / 2)
        };
        Some(match monitors.iter().copied().find(holds_window).filter(|&monitor| monitor != primary) {
            Some(room) => Sharing { room, lecturer: primary },
            None if has_pages => Sharing { room: second, lecturer: primary },
            None => Sharing { room: primary, lecturer: second },
        })
    }

    fn put_lecturer_on(&mut self, monitor: Option<Entity>) {
        if std::mem::replace(&mut self.arrangement.opened_on, monitor) == monitor {
            return;
        }
        self.redraws.write(RequestRedraw);
        for part in &self.lecturer_parts {
            self.commands.entity(part).despawn();
        }
        let Some((entity, monitor, _)) = monitor.and_then(|monitor| self.monitors.get(monitor).ok()) else { return };
        let window = Window {
            title: "Notes - trustscope".into(),
            name: Some("trustscope".into()),
            mode: WindowMode::BorderlessFullscreen(MonitorSelection::Entity(entity)),
            // Without a window manager, nobody makes it fill the screen.
            position: WindowPosition::At(monitor.physical_position),
            resolution: monitor.physical_size().into(),
            ..default()
        };
        let target = RenderTarget::Window(WindowRef::Entity(self.commands.spawn((window, OfLecturer)).id()));
        self.commands.spawn((Camera2d, Msaa::Off, target, EguiSchedule::new(LecturerPass), OfLecturer));
    }
}
