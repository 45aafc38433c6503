//! What each command does, and when it can be done.

use std::sync::Arc;

use super::editing::MOST_PINNED;
use super::safeguard::Pending;
use super::{Dialog, Loaded, Playback, Purpose, Studio};
use crate::app::command::Command;
use crate::app::gesture::Tool;
use crate::network::Edit;
use crate::picture::{Selection, ThemeName};

impl Studio {
    /// Why a lesson or a puzzle rules the command out.
    pub fn withheld(&self, command: Command) -> Option<&'static str> {
        let in_puzzle = self.scene().puzzle.is_some();
        match command {
            Command::Repair | Command::ShowCritical => self.solution_withheld(),
            Command::Experiments if !self.shows_experiments => self.outcome_withheld(),
            Command::Fold if in_puzzle => Some("In a puzzle every edit counts, so each stays in its round."),
            Command::Rename if in_puzzle => Some("A puzzle's task and hint speak of the agents by these names."),
            _ => None,
        }
    }

    pub fn can(&self, command: Command) -> bool {
        let (scene, is_hidden) = (self.scene(), self.options.knower.is_some());
        match command {
            _ if self.withheld(command).is_some() => false,
            Command::Rename => self.edits_for(Command::Turn).is_some(),
            Command::Undo => self.document.undo_name().is_some(),
            Command::Redo => self.document.redo_name().is_some(),
            Command::Delete | Command::Reverse | Command::Turn => self.edits_for(command).is_some(),
            Command::Fold => scene.setup.events.first().is_some_and(|event| event.round <= self.playback.round()),
            Command::Pin => self.pinned.len() < MOST_PINNED,
            Command::Unpin => !scene.placement.pinned.is_empty(),
            Command::PlayScript => !scene.script.is_empty() && self.recorder.is_none(),
            Command::Blank => self.presenting,
            Command::Use(_)
            | Command::Colour(_)
            | Command::Repair
            | Command::Arrange(_)
            | Command::Experiments
            | Command::InjectLiar => !is_hidden,
            _ => true,
        }
    }

    /// For commands that switch something on and off.
    pub fn is_on(&self, command: Command) -> Option<bool> {
        Some(match command {
            Command::Use(tool) => self.tool == tool,
            Command::Colour(colouring) => self.options.colouring == colouring,
            Command::ShowCritical => self.shows_critical,
            Command::HideTruth => self.options.knower.is_some(),
            Command::SwitchTheme => self.settings.theme == ThemeName::Light,
            Command::Experiments => self.shows_experiments,
            _ => return None,
        })
    }

    pub fn run(&mut self, command: Command) {
        if let Some(reason) = self.withheld(command) {
            return self.tell(reason);
        } else if !self.can(command) {
            return;
        }
        match command {
            Command::New => Loaded::blank().into_iter().for_each(|blank| self.take(blank)),
            Command::Open => self.ask_for_path(Purpose::Open),
            Command::Save => self.save(None),
            Command::SaveAs => self.ask_for_path(Purpose::Save(None)),
            Command::LoadObservations => self.ask_for_path(Purpose::Observations),
            Command::Quit => self.attempt(Pending::Quit),
            Command::Undo | Command::Redo => {
                let before = self.scene().clone();
                if command == Command::Undo {
                    self.document.undo()
                } else {
                    self.document.redo()
                }
                self.follow_change(&before, true);
            }
            Command::Delete | Command::Reverse | Command::Turn => {
                let edits = self.edits_for(command).unwrap_or_default();
                if let (true, Some(Edit::AddLink(sender, receiver))) = (self.edit(&edits), edits.last()) {
                    self.options.selection = Selection::Link(sender.clone(), receiver.clone());
                }
            }
            Command::Rename => {
                if let Selection::Agent(name) = &self.options.selection {
                    self.renaming = Some(name.clone());
                }
            }
            Command::InjectLiar => self.inject_one_liar(),
            Command::Repair => self.add_repair(),
            Command::Fold => self.fold(),
            Command::Pin => self.pin(),
            Command::Use(tool) => self.tool = tool,
            Command::NextAgent | Command::PreviousAgent => self.select_along(command == Command::NextAgent),
            Command::Colour(colouring) => self.colour_by(colouring),
            Command::Fit => self.fit(),
            Command::ZoomIn => self.zoom(1.4, self.camera.to.center()),
            Command::ZoomOut => self.zoom(1.0 / 1.4, self.camera.to.center()),
            Command::Arrange(layout) => self.arrange(layout),
            Command::Unpin => {
                self.change("Release placed agents", |scene| {
                    let pinned = Arc::unwrap_or_clone(std::mem::take(&mut scene.placement.pinned));
                    Arc::make_mut(&mut scene.placement.automatic).extend(pinned);
                    Ok(())
                });
            }
            Command::ShowCritical => self.shows_critical ^= true,
            Command::HideTruth => self.toggle_truth(),
            Command::SidePanel if self.presenting => self.presents_side_panel ^= true,
            Command::SidePanel => self.shows_side_panel = Some(!self.shows_side_panel.unwrap_or(self.is_wide)),
            Command::SwitchTheme => {
                self.settings.theme =
                    if self.settings.theme == ThemeName::Dark { ThemeName::Light } else { ThemeName::Dark };
            }
            Command::Larger => self.settings.set_scale(self.settings.scale + 0.25),
            Command::Smaller => self.settings.set_scale(self.settings.scale - 0.25),
            Command::NormalSize => self.settings.set_scale(1.0),
            Command::Present => (self.presenting, self.is_blank) = (!self.presenting, false),
            Command::Blank => self.is_blank ^= true,
            Command::Cancel => self.back_out(),
            Command::PlayScript => self.play_script(),
            Command::Record if self.recorder.is_some() => self.stop_recording(),
            Command::Record => self.start_recording(),
            Command::Video => self.shows_video_window ^= true,
            Command::Experiments => {
                self.shows_experiments ^= true;
                self.playback.pause();
            }
            Command::Help => self.dialog = Some(Dialog::Help),
            Command::Forward | Command::Backward if self.is_blank => self.is_blank = false,
            Command::Forward | Command::Backward if self.shows_experiments => self.shows_experiments = false,
            Command::Forward | Command::Backward if self.lesson.is_some() => {
                self.turn_page(command == Command::Forward)
            }
            Command::PlayPause
            | Command::Step
            | Command::Back
            | Command::Forward
            | Command::Backward
            | Command::Restart
            | Command::End
            | Command::Faster
            | Command::Slower => self.move_playhead(command),
        }
    }

    fn move_playhead(&mut self, command: Command) {
        let speed = self.playback.speed.min(2.0 * Playback::FASTEST);
        match command {
            Command::Faster => return self.playback.set_speed(speed * 2.0),
            Command::Slower => return self.playback.set_speed(speed / 2.0),
            _ => {}
        }
        if let Some(lesson) =
            self.lesson.as_mut().filter(|lesson| !lesson.is_waiting() && command == Command::PlayPause)
        {
            lesson.is_paused ^= true;
            return;
        }
        self.take_over_from_lesson();
        let playback = &mut self.playback;
        match command {
            Command::PlayPause if playback.is_playing => playback.pause(),
            Command::PlayPause => playback.is_playing = true,
            Command::Step | Command::Forward => playback.step(),
            Command::Restart => self.restart(),
            Command::End => {
                playback.pause();
                playback.seek(playback.span);
            }
            _ => {
                playback.pause();
                playback.seek(playback.round().saturating_sub(1));
            }
        }
    }

    /// Esc undoes one thing at a time, and never quits.
    fn back_out(&mut self) {
        if self.is_blank {
            self.is_blank = false;
        } else if self.presenting && self.shows_experiments {
            self.shows_experiments = false;
        } else if self.presenting {
            self.presenting = false;
        } else if !self.notices.is_empty() {
            self.notices.clear();
        } else if self.shows_experiments || self.shows_video_window {
            (self.shows_experiments, self.shows_video_window) = (false, false);
        } else if self.tool != Tool::Select {
            self.tool = Tool::Select;
        } else {
            (self.options.selection, self.options.colouring) = Default::default();
        }
    }

    fn add_repair(&mut self) {
        let Some(sight) = self.sight() else { return };
        let Some(links) = self.repair(&sight).filter(|links| !links.is_empty()) else { return };
        let names = links.iter().map(|&link| sight.state.network().link_names(link));
        self.edit(&names.map(|(sender, receiver)| Edit::AddLink(sender, receiver)).collect::<Vec<_>>());
    }
}
