//! On a small screen, no text is squeezed, cut off or printed over another, on any page, panel or dialog.
//! Nor is any too faint, and every control has a name.

use bevy_egui::egui::Rect;

use super::*;
use crate::app::open_and_save::PasteTable;
use crate::app::present::ScriptAction;
use crate::scene::builtin::{self, Category};
use crate::view::Selection;

const PHONE: Vec2 = vec2(390.0, 750.0);
const FRAME_IN_A_PAGE: Vec2 = vec2(800.0, 520.0);
const NARROW_FRAME: Vec2 = vec2(520.0, 520.0);
const SMALL_WINDOW: Vec2 = vec2(640.0, 480.0);
const PROJECTOR: Vec2 = vec2(1024.0, 768.0);
/// A subscript may be this small, in points.
const SMALLEST_TEXT: f32 = 8.5;

struct Written {
    text: String,
    ink: Rect,
    clip: Rect,
    size: f32,
}

impl Written {
    /// A field of one line scrolls its text, so only the part inside the field can lie on another text.
    fn lies_on(&self, other: &Written) -> bool {
        let seen = |written: &Written| written.ink.shrink(1.5).intersect(written.clip);
        seen(self).is_positive() && seen(other).is_positive() && seen(self).intersects(seen(other))
    }
}

impl Window {
    pub(super) fn resize(&mut self, size: Vec2) {
        self.harness.set_size(size);
        self.settle();
    }

    /// Returns the text that is in sight, row by row. Under a dialog's backdrop, none is.
    fn written(&self) -> Vec<Written> {
        let screen = self.harness.ctx.content_rect();
        let mut written = Vec::new();
        for clipped in &self.harness.output().shapes {
            match &clipped.shape {
                Shape::Rect(backdrop) if backdrop.rect.contains_rect(screen) => written.clear(),
                Shape::Text(shape) => {
                    let size = shape.galley.job.sections.first().map_or(0.0, |section| section.format.font_id.size);
                    for row in &shape.galley.rows {
                        let ink = row.visuals.mesh_bounds.translate(shape.pos.to_vec2() + row.pos.to_vec2());
                        let clip = clipped.clip_rect.intersect(screen);
                        if ink.is_positive() && clip.y_range().contains(ink.center().y) {
                            written.push(Written { text: row.text(), ink, clip, size });
                        }
                    }
                }
                _ => {}
            }
        }
        written
    }

    fn layout_faults(&self, place: &str) -> Vec<String> {
        let place = format!("{place} at {}", self.harness.ctx.content_rect().size());
        let written = self.written();
        let others = [self.unnamed_controls(), self.faint_texts()].concat();
        let mut faults: Vec<String> = others.into_iter().map(|fault| format!("{place}: {fault}")).collect();
        for (index, Written { text, ink, clip, size }) in written.iter().enumerate() {
            // A field of one line scrolls its text.
            let is_in_field = clip.height() < 30.0 && text.len() > 30;
            if !is_in_field && (ink.left() < clip.left() - 1.5 || ink.right() > clip.right() + 1.5) {
                faults.push(format!("{place}: \"{text}\" is cut off"));
            }
            if *size < SMALLEST_TEXT {
                faults.push(format!("{place}: \"{text}\" has the size {size}"));
            }
            if let Some(other) = written[..index].iter().find(|other| other.lies_on(&written[index])) {
                faults.push(format!("{place}: \"{text}\" lies on \"{}\"", other.text));
            }
        }
        faults
    }

    fn agents_out_of_sight(&self, place: &str) -> Vec<String> {
        let geometry = self.geometry();
        let is_whole = |agent: usize| geometry.viewport.shrink(geometry.reach(agent)).contains(geometry.centres[agent]);
        let hidden = (0..geometry.centres.len()).filter(|&agent| !is_whole(agent));
        let size = self.harness.ctx.content_rect().size();
        hidden.map(|agent| format!("{place} at {size}: {} is cut off", self.state().network().name(agent))).collect()
    }

    fn has_in_sight(&self, label: &str) -> bool {
        self.written().iter().any(|written| written.text == label && written.clip.contains_rect(written.ink))
    }
}

fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_page_fits_on_a_phone_in_a_frame_and_beside_the_side_panel() {
    let mut faults = Vec::new();
    for lesson in builtin::ALL.iter().filter(|scene| scene.category == Category::Lesson) {
        let mut window = Window::open(lesson.name);
        for (size, is_embedded) in
            [(PHONE, false), (FRAME_IN_A_PAGE, true), (NARROW_FRAME, true), (PHONE, true), (PROJECTOR, false)]
        {
            window.get_mut::<Workspace>().is_embedded = is_embedded;
            window.resize(size);
            if size == PROJECTOR {
                window.run(Command::SidePanel);
            }
            for page in 1..=window.lesson().page_count() {
                window.act(ScriptAction::ShowPage(page));
                window.settle();
                let place = format!("{}, page {page}", lesson.name);
                faults.extend(window.layout_faults(&place));
                let awaits_a_round = window.frame().question.as_ref().is_some_and(|question| question.awaits_a_round());
                assert_eq!(window.says("Plot to guess on"), awaits_a_round, "{place} at {size}");
                faults.extend(window.agents_out_of_sight(&place));
            }
        }
    }
    assert_none(&faults);
}

#[test]
fn every_question_fits_with_a_wrong_guess_and_with_two_votes_and_so_does_all_that_a_class_needs() {
    let mut faults = Vec::new();
    for lesson in builtin::ALL.iter().filter(|scene| scene.category == Category::Lesson) {
        let mut window = Window::open(lesson.name).with_site();
        for (size, numbers) in [(PHONE, "1"), (PROJECTOR, "120 14 ")] {
            window.resize(size);
            for question in window.lesson().position.show.questions() {
                window.show_page(question.asked_on);
                window.type_numbers(numbers);
                window.run(Command::AskAgain);
                window.type_numbers(numbers);
                for page in [question.asked_on, question.resolved_on.unwrap(), window.lesson().page_count()] {
                    window.show_page(page);
                    faults.extend(window.layout_faults(&format!("{}, page {page}, answered", lesson.name)));
                }
            }
            window.send(Event::PointerMoved(window.empty_space()));
            window.settle();
            assert!(window.has_in_sight("Leave"), "{} at {size}", lesson.name);
            window.send(Event::PointerGone);
            for command in [Command::Notes, Command::Overview, Command::LinkCode] {
                window.run(command);
                window.settle();
                faults.extend(window.layout_faults(&format!("{}, {command:?}", lesson.name)));
                window.run(command);
            }
            window.run(Command::Present);
        }
    }
    assert_none(&faults);
}

#[test]
fn every_panel_fits_on_a_small_screen() {
    let mut faults = Vec::new();
    for size in [PHONE, FRAME_IN_A_PAGE, SMALL_WINDOW] {
        for scene in ["welcome", "hidden-liar", "puzzle-restore", "patrol", "puzzle-attacker"] {
            let mut window = Window::open(scene);
            window.resize(size);
            window.seek(12);
            faults.extend(window.layout_faults(scene));
            for keys in ["/", "a\nl"] {
                window.type_keys(keys);
                // A note lies on whatever it must.
                let faults_of_note = window.layout_faults(&format!("{scene}, after {keys:?}"));
                faults.extend(faults_of_note.into_iter().filter(|fault| !fault.contains("lies on")));
            }
            window.get_mut::<crate::app::notices::Notices>().clear();
            window.click_at(window.geometry().viewport.right_bottom() - Vec2::splat(3.0));
            let details = Command::Toggle(crate::scene::Extra::Details);
            for command in [Command::Follow, Command::Agree, details, Command::Experiments, Command::Present] {
                if window.can(command) {
                    window.run(command);
                    window.settle();
                    faults.extend(window.layout_faults(&format!("{scene}, {command:?}")));
                    window.run(command);
                    window.settle();
                }
            }
            if !window.says("Understand") {
                window.run(Command::SidePanel);
            }
            for selection in [Selection::Agent("A".into()), Selection::Opinion("A".into(), "m1".into())] {
                window.act(ViewChange::Select(selection));
                window.settle();
                faults.extend(window.layout_faults(&format!("{scene}, with a selection")));
            }
            for tab in ["Build", "Compare"] {
                window.harness.get_by_label(tab).click_accesskit();
                window.settle();
                faults.extend(window.layout_faults(&format!("{scene}, {tab}")));
            }
        }
    }
    assert_none(&faults);
}

#[test]
fn every_chart_of_several_worlds_fits_on_a_small_screen() {
    let mut window = Window::open("sleeper");
    window.drag(window.rim("m1"), window.centre("C"));
    window.run(Command::SideBySide);
    window.open_experiments_with_few_trials();
    let mut faults = Vec::new();
    for start in
        [["Under each of the three rules", "Run trials of these worlds"], ["Sweep one parameter", "Run the sweep"]]
    {
        for label in start {
            window.harness.get_by_label(label).click_accesskit();
            window.settle();
        }
        for size in [PHONE, SMALL_WINDOW, PROJECTOR] {
            window.resize(size);
            faults.extend(window.layout_faults(start[1]));
            for chart in ["Table", "Error by round", "Against the bounds", "Rounds to learn"] {
                window.harness.get_by_label(chart).click_accesskit();
                window.settle();
                faults.extend(window.layout_faults(chart));
            }
        }
    }
    assert_none(&faults);
}

#[test]
fn every_dialog_fits_on_a_small_screen_with_its_buttons_in_sight() {
    let mut faults = Vec::new();
    for size in [PHONE, FRAME_IN_A_PAGE, NARROW_FRAME, SMALL_WINDOW] {
        let mut window = Window::open("hidden-liar");
        window.expose_the_liar();
        window.resize(size);
        let mut check = |window: &mut Window, dialog: &str, button: &str| {
            window.settle();
            assert!(window.has_dialog() && window.has_in_sight(button), "{dialog} at {size}");
            faults.extend(window.layout_faults(dialog));
            window.key(Key::Escape);
        };
        window.act(PasteTable("from,to,weight\nAnn,Bo,1\nBo,Cy,2\nCy,Ann,3\n".into()));
        check(&mut window, "Import", "Cancel");
        window.act(PasteTable(
            "# A survey of who asks whom for advice\nfrom,to,when\nAnn,Bo|Cy,May\nBo,Cy,June\n".into(),
        ));
        check(&mut window, "Import, with a question", "Cancel");
        for command in [Command::New, Command::Open, Command::SaveAs, Command::SetSite] {
            window.run(command);
            check(&mut window, &format!("{command:?}"), "Cancel");
        }
        // The dialog offers a path in the working folder, which is short on one machine and long on another.
        window.run(Command::SaveAs);
        window.settle();
        window.fill("Path", &"/a folder with a long name".repeat(6));
        check(&mut window, "Save as, with a long path", "Cancel");
        window.act(crate::app::notices::WayBack::SendFile);
        check(&mut window, "Send a file", "Cancel");
        window.act(crate::app::record::AskToExport(crate::app::record::Export::InteractivePage));
        check(&mut window, "The program for browsers", "Cancel");
        window.act(crate::app::experiments::ExportStudy::Figure);
        check(&mut window, "A figure for print", "Cancel");
        window.run(Command::Radio);
        check(&mut window, "Switch the radio on", "Cancel");
        window.run(Command::Describe);
        check(&mut window, "The picture in words", "Close");
        window.run(Command::Help);
        check(&mut window, "Help", "Close");
    }
    assert_none(&faults);
}

#[test]
fn a_scene_gives_its_instruction_where_there_is_no_side_panel() {
    let mut window = Window::open("hidden-liar");
    window.resize(PHONE);
    assert!(window.says("Drag it onto A or B"));
    window.click("Hide");
    assert!(!window.says("Drag it onto A or B"));
}

#[test]
fn the_list_of_work_to_recover_fits_on_a_small_screen() {
    let super::round_trips::Session { mut window, home: _home } =
        super::round_trips::Session::with_three_pieces_to_recover();
    let mut faults = Vec::new();
    for size in [PHONE, FRAME_IN_A_PAGE, NARROW_FRAME, SMALL_WINDOW, PROJECTOR] {
        window.resize(size);
        assert!(window.has_in_sight("Recover") && window.has_in_sight("2 older pieces of work"), "{size}");
        faults.extend(window.layout_faults("Work to recover"));
        faults.extend(window.agents_out_of_sight("Work to recover"));
        window.click("File");
        window.click("Bring back…");
        assert!(window.has_dialog() && window.has_in_sight("Cancel"), "{size}");
        faults.extend(window.layout_faults("Bring back"));
        window.key(Key::Escape);
    }
    assert_none(&faults);
}

#[test]
fn a_voice_and_pictures_fit_in_the_editor_and_on_the_canvas() {
    let folder = tempfile::tempdir().unwrap();
    let scene = Scene::read(&crate::testing::write_spoken_scene(folder.path())).unwrap();
    let mut faults = Vec::new();
    for size in [PHONE, FRAME_IN_A_PAGE, SMALL_WINDOW, PROJECTOR] {
        let mut window = Window::of_scene(scene.clone());
        window.with_microphone();
        window.resize(size);
        window.run(Command::PlayScript);
        window.settle();
        window.show_page(1);
        faults.extend(window.layout_faults("A picture"));
        // No phone has the editor, and on the smaller screens its frame is a thumbnail.
        if size != PROJECTOR {
            continue;
        }
        window.run(Command::EditScript);
        let without_frame = |faults: Vec<String>| faults.into_iter().filter(|it| !it.contains("has the size"));
        for step in 0..window.scene().script.len() {
            window.settle();
            window.act(crate::app::authoring::EditorAction::Select(step..step + 1));
            window.act(crate::app::authoring::EditorAction::Seek(3.0));
            window.settle();
            faults.extend(without_frame(window.layout_faults(&format!("Step {step}"))));
        }
        window.click("Speak all");
        window.resize(SMALL_WINDOW);
        for button in ["Done", "Close"] {
            assert!(window.has_in_sight(button), "{button}");
            faults.extend(window.layout_faults("Speaking"));
            window.click(button);
        }
    }
    assert_none(&faults);
}

#[test]
fn the_hint_for_the_keys_keeps_its_distance_on_a_presented_slide() {
    let mut window = Window::open("welcome");
    // The explanation takes the plot's place, and so the count of wrong opinions moves up beside the hint.
    window.act(ViewChange::Select(Selection::Opinion("E".into(), "m1".into())));
    window.run(Command::Present);
    window.settle();
    window.type_keys("/m");
    let mut times_seen = 0;
    for width in [800.0, 1280.0, 1920.0] {
        window.resize(vec2(width, 720.0));
        assert_none(&window.layout_faults("A search"));
        let written = window.written();
        if let Some(hint) = written.iter().find(|it| it.text.starts_with("Enter takes the first")) {
            let is_near = |other: &&Written| other.ink.intersects(hint.ink.expand2(vec2(8.0, 0.0)));
            assert_eq!(Vec::from_iter(written.iter().filter(is_near).map(|it| &it.text)), [&hint.text]);
            let is_count = |it: &Written| it.text.ends_with("opinions wrong") && it.ink.top() < hint.ink.bottom();
            times_seen += usize::from(written.iter().any(is_count));
        }
    }
    assert!(times_seen > 0, "the hint never stood beside the count");
}
