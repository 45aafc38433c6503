use bevy_egui::egui::OutputCommand;

use super::*;
use crate::pausable::AtOnce;

pub const SITE: &str = "https://example.org/trust/";

impl Window {
    pub(super) fn copy_link(&mut self) -> Option<String> {
        self.run(Command::CopyLink);
        self.harness.step();
        self.harness.output().platform_output.commands.iter().find_map(|command| match command {
            OutputCommand::CopyText(text) => Some(text.clone()),
            _ => None,
        })
    }

    pub(super) fn with_site(mut self) -> Self {
        self.get_mut::<Settings>().site = Some(SITE.into());
        self
    }

    fn paste(&mut self, text: &str) {
        self.send(Event::Paste(text.into()));
        self.settle();
    }
}

#[test]
fn a_copied_link_asks_for_the_site_once_and_opens_the_same_scene_at_the_same_round() {
    let mut window = Window::open("hidden-liar");
    window.expose_the_liar();
    window.click("Step");
    assert_eq!(window.copy_link(), None);
    window.settle();
    window.send(Event::Text(SITE.into()));
    window.key(Key::Enter);
    assert!(window.says("The link is copied."));
    let link = window.copy_link().unwrap();
    assert!(link.starts_with(&format!("{SITE}#round=1&")) && link.contains("&data="), "{link}");

    let mut other = Window::open("welcome");
    other.paste(&link[..link.len() - 9]);
    assert!(other.says("cut short or damaged") && other.title().starts_with("Welcome"));
    other.paste(&link);
    assert_eq!((other.scene().setup.clone(), other.round()), (window.scene().setup.clone(), 1));
}

#[test]
fn a_link_to_a_lesson_names_its_page_and_holds_the_edits_of_it() {
    let mut window = Window::open("lesson-4").with_site();
    window.turn_page();
    assert_eq!(window.copy_link().unwrap(), format!("{SITE}#page=2&scene=lesson-4"));
    window.expose_the_liar();
    let edited = window.copy_link().unwrap();

    let mut other = Window::open("welcome");
    other.paste(&format!("{SITE}#page=2&scene=lesson-4"));
    assert_eq!((other.page(), other.round()), (2, 30));
    other.paste(&edited);
    assert_eq!((other.edits(), other.page(), other.round()), (window.edits(), 2, 30));
    window.get_mut::<crate::app::open_and_save::OpenFile>().path = Some("mine.ron".into());
    window.turn_page();
    assert!(window.copy_link().unwrap().contains("#page=3&data="), "a saved copy may differ from the built-in one");
    other.paste(&format!("{SITE}#page=12&scene=lesson-4"));
    assert!(other.says("no page 12") && other.page() == 1);
}

#[test]
fn a_link_to_one_s_own_lesson_holds_all_of_it_from_any_page() {
    let lesson = crate::scene::builtin::scene("lesson-4").unwrap();
    let loaded =
        LoadedScene::new(lesson, crate::app::document::SceneSource::Nowhere).prepared(&Default::default()).at_once();
    let mut window = Window::with(loaded.into(), None).with_site();
    for _ in 0..5 {
        window.turn_page();
    }
    let mut other = Window::open("welcome");
    other.paste(&window.copy_link().unwrap());
    for _ in 0..3 {
        assert_eq!((other.page(), other.round(), other.edits()), (window.page(), window.round(), window.edits()));
        assert_eq!(other.scene().setup.rules.initial_opinion, window.scene().setup.rules.initial_opinion);
        for it in [&mut window, &mut other] {
            it.key(Key::PageUp);
            it.key(Key::PageUp);
        }
    }
}

#[test]
fn a_released_link_opens_as_it_always_has() {
    let mut window = Window::open("welcome");
    window.paste(include_str!("../../../tests/frozen/link.txt"));
    assert_eq!((window.edits(), window.round()), (vec!["0: Link m1 → A".to_owned()], 2));
    assert_eq!(window.state().metrics.wrong, 3);
}

#[test]
fn a_scene_too_large_for_a_link_is_offered_as_a_file() {
    let recipe = crate::network::Recipe::paper(crate::network::Topology::ErdosRenyi, 150);
    let mut window = Window::of_scene(Scene::generate(&recipe, 1).unwrap()).with_site();
    assert_eq!(window.copy_link(), None);
    window.settle();
    window.click("Save the file");
    assert!(window.says("Save the scene"));
}

#[test]
fn a_link_that_a_chat_may_cut_is_copied_with_a_warning_and_the_offer_of_a_file() {
    let recipe = crate::network::Recipe::paper(crate::network::Topology::ErdosRenyi, 20);
    let mut window = Window::of_scene(Scene::generate(&recipe, 1).unwrap()).with_site();
    assert!(window.copy_link().unwrap().len() > 2000);
    window.settle();
    assert!(window.says("cut a link at 2,000"));
    window.click("Send a file instead");
    assert!(window.says("Export an interactive page") && window.says("Save the file"));
}
