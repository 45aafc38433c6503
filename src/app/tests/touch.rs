use bevy_egui::egui::{TouchDeviceId, TouchId, TouchPhase};

use super::*;

impl Window {
    /// The first finger is the pointer too, as bevy_egui has it.
    pub(super) fn finger(&mut self, finger: u64, phase: TouchPhase, pos: Pos2) {
        let events = &mut self.harness.input_mut().events;
        events.push(Event::Touch { device_id: TouchDeviceId(0), id: TouchId(finger), phase, pos, force: None });
        if finger == 0 {
            events.push(Event::PointerMoved(pos));
        }
        if finger == 0 && phase != TouchPhase::Move {
            let pressed = phase == TouchPhase::Start;
            events.push(Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.harness.step();
    }
}

#[test]
fn a_pinch_that_begins_on_an_agent_zooms_and_changes_nothing() {
    let mut window = Window::open("hidden-liar");
    let (start, scene) = (window.centre("A"), window.scene());
    let distance = start.distance(window.centre("B"));
    window.finger(0, TouchPhase::Start, start);
    window.finger(1, TouchPhase::Start, start + vec2(60.0, 0.0));
    for step in [10.0, 20.0, 30.0] {
        window.finger(0, TouchPhase::Move, start - vec2(step, 0.0));
        window.finger(1, TouchPhase::Move, start + vec2(60.0 + step, 0.0));
    }
    window.finger(1, TouchPhase::End, start + vec2(90.0, 0.0));
    window.finger(0, TouchPhase::End, start - vec2(30.0, 0.0));
    window.settle();
    assert!(window.centre("A").distance(window.centre("B")) > 1.5 * distance);
    assert_eq!(window.scene(), scene);
}

#[test]
fn an_upright_phone_has_experiments_in_a_menu_and_all_of_their_buttons_in_view() {
    let mut window = Window::open("hidden-liar");
    window.harness.set_size(vec2(390.0, 750.0));
    window.settle();
    for label in ["View", "Experiments", "Run trials of this scene"] {
        window.click(label);
    }
    for label in ["Help", "1,000 trials", "Open the slowest trial", "Export"] {
        let area = window.harness.get_by_label(label).rect();
        assert!(area.max.x <= 390.0 && area.max.y <= 750.0, "{label}: {area}");
    }
}

#[test]
fn a_study_has_its_table_only_where_the_last_column_fits() {
    let mut window = Window::open("cyclic-6-9");
    for label in ["Experiments", "Run trials of this scene"] {
        window.click(label);
    }
    let mut tables = 0;
    for width in (820..=1120).step_by(20) {
        window.harness.set_size(vec2(width as f32, 700.0));
        window.settle();
        if let Some(range) = window.harness.query_by_label("12 to 108") {
            assert!(range.rect().right() <= width as f32, "{width}");
            tables += 1;
        }
    }
    assert!(tables > 0);
}

#[test]
fn an_upright_phone_keeps_a_lessons_buttons_apart_and_does_not_offer_to_write_one() {
    let mut window = Window::open("lesson-4");
    assert!(window.can(Command::WriteLesson));
    window.harness.set_size(vec2(390.0, 750.0));
    window.turn_page();
    window.run(Command::InjectLiar);
    window.key(Key::PageUp);
    let [back, previous] = ["Bring back my edits", "Previous"].map(|label| window.harness.get_by_label(label).rect());
    assert!(!back.intersects(previous) && !window.can(Command::WriteLesson));
}

#[test]
fn asking_why_on_a_phone_opens_the_answer_below_the_network() {
    let mut window = Window::open("hidden-liar");
    window.harness.set_size(vec2(390.0, 750.0));
    window.seek(10);
    window.click_at(window.centre("B"));
    window.right_click(window.centre("m1"));
    window.click("Why is B");
    let close = window.harness.get_by_label("Close the panel").rect();
    window.harness.run_steps(10);
    let last_line = window.harness.get_by_label("Trace to its sources").rect();
    assert!(window.centre("B").y < close.top() && close.bottom() < last_line.top() && last_line.bottom() < 750.0);
    window.click("Close the panel");
    assert!(!window.says("Trace to its sources"));
}

#[test]
fn an_embedded_view_offers_undo_and_no_question_that_it_cannot_answer() {
    let mut window = Window::open("hidden-liar");
    window.get_mut::<Workspace>().is_embedded = true;
    window.seek(10);
    assert!(!window.says("Undo"));
    window.expose_the_liar();
    window.click("Undo");
    assert!(window.edits().is_empty());
    window.click_at(window.centre("B"));
    window.right_click(window.centre("m1"));
    assert!(window.says("Delete agent") && !window.says("Why is"));
}

#[test]
fn a_long_press_opens_the_menu_of_its_agent() {
    let mut window = Window::open("hidden-liar");
    let at = window.centre("B");
    window.finger(0, TouchPhase::Start, at);
    window.harness.run_steps(15);
    window.finger(0, TouchPhase::End, at);
    window.settle();
    assert!(window.says("Follow B through a round"));
}
