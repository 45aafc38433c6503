//! Plays every lesson to its end, and checks what its captions claim about the run.

use super::budget::show_of;
use crate::analysis::{Assumptions, LegitimateSubgraph, Subject};
use crate::network::Edit;
use crate::pausable::AtOnce;
use crate::protocol::agreement::Method;
use crate::scene::{Prediction, Setup, builtin};
use crate::show::{Motion, Show, Stage};
use crate::simulation::{AgreementRound, LinkLog, Projection, RoundState, Simulation};
use crate::words::list;

pub(super) struct Pages(Vec<Stage>);

/// A place at which a lesson waits.
pub(super) struct Page {
    pub(super) setup: Setup,
    pub(super) state: RoundState,
    pub(super) beside: Option<Box<Page>>,
}

impl Pages {
    pub(super) fn of(name: &str) -> Self {
        let show = show_of(name);
        assert_eq!(show.notices, [""; 0]);
        Self(show.cues.into_iter().filter(|cue| matches!(cue.motion, Motion::Wait)).map(|cue| cue.stage).collect())
    }

    pub(super) fn saying(&self, claim: &str) -> Page {
        let stage =
            self.0.iter().find(|stage| stage.caption.contains(claim)).unwrap_or_else(|| panic!("no page says {claim}"));
        Page::of(stage)
    }
}

impl Page {
    fn of(stage: &Stage) -> Self {
        let page =
            |setup: &Setup, beside| Page { setup: setup.clone(), state: Simulation::run(setup, stage.round), beside };
        page(&stage.scene.setup, stage.view.beside.as_ref().map(|other| Box::new(page(&other.world.setup, None))))
    }

    pub(super) fn agent(&self, name: &str) -> usize {
        self.state.network().find(name).unwrap()
    }

    fn opinion_in(&self, round: u32, observer: &str, subject: &str) -> f32 {
        Simulation::run(&self.setup, round).opinion(self.agent(observer), self.agent(subject)).unwrap()
    }

    fn opinion(&self, observer: &str, subject: &str) -> f32 {
        self.opinion_in(self.state.round, observer, subject)
    }

    fn names(&self, agents: impl IntoIterator<Item = usize>) -> String {
        agents.into_iter().map(|agent| &**self.state.network().name(agent)).collect()
    }

    fn who_trusts(&self, subject: &str) -> String {
        self.names(
            self.state.network().legitimate().filter(|&it| self.state.opinion(it, self.agent(subject)) >= Some(0.5)),
        )
    }

    pub(super) fn log(&self, sender: &str, receiver: &str) -> Vec<(f64, f64)> {
        let log = LinkLog::of(&self.setup, &sender.into(), &receiver.into(), self.state.round).at_once();
        log.entries.into_iter().map(|entry| (entry.alpha.unwrap(), entry.verdict.tally.beta)).collect()
    }

    /// The round from which the receiver has ignored the sender up to this page.
    fn ignored_since(&self, sender: &str, receiver: &str) -> usize {
        self.log(sender, receiver).iter().rposition(|&(_, beta)| beta >= 0.0).unwrap() + 1
    }

    pub(super) fn right_from(&self) -> Option<u32> {
        Projection::curve_of(&self.setup, 2000).at_once().history.milestones().right_from
    }

    fn spread(&self, subject: &str) -> Subject {
        Subject::of(&LegitimateSubgraph::of(self.state.network()), self.agent(subject))
    }

    fn receivers(&self, sender: &str) -> String {
        let mut receivers: Vec<_> = self.state.network().receivers(self.agent(sender)).collect();
        receivers.sort_unstable();
        self.names(receivers)
    }

    fn task(&self) -> AgreementRound<'_> {
        self.state.agreement().unwrap()
    }

    fn assumptions(&self) -> Assumptions {
        Assumptions::of(
            self.state.network(),
            &LegitimateSubgraph::of(self.state.network()),
            &self.setup.rules.premises(),
        )
    }

    pub(super) fn has_means(&self, legitimate: f64, malicious: f64) -> bool {
        let model = self.setup.rules.observations;
        let activity = self.state.network().agent(self.agent("m1")).role.attack().unwrap().activity();
        (model.legitimate.mean() - legitimate).abs() + (model.attacker_mean(activity) - malicious).abs() < 1e-9
    }
}

#[test]
fn there_are_fourteen_lessons_and_each_asks_before_it_tells() {
    let lessons: Vec<_> = builtin::ALL.iter().filter(|it| it.scene().unwrap().lesson).collect();
    assert_eq!(lessons.len(), 14);
    for lesson in lessons {
        let show = show_of(lesson.name);
        assert!(!show.questions().is_empty(), "{}", lesson.name);
        for question in show.questions() {
            let Prediction { choices, why, question: words, .. } = &*question.prediction;
            assert!(question.resolved_on > Some(question.asked_on), "{words}");
            assert_eq!(
                question.prediction.explained_choices().count() + usize::from(why.is_empty()),
                choices.len(),
                "{words}"
            );
        }
        for page in show.pages() {
            let notes = show.notes_of(&page);
            let headings = notes.lines().map(|line| line.split_once(": ").unwrap().0);
            assert!(headings.eq(["Say", "Usual mistake", "Paper"]), "{notes}");
            assert!(!show.stage_of(&page).caption.contains("Predict"), "{notes}");
        }
    }
}

/// Returns what the run gives as the answer, in the words of the question's choices. `page` is the one that resolves it.
fn answer_of_the_run(question: &str, page: &Page) -> String {
    let either = |holds: bool, yes: &str, no: &str| String::from(if holds { yes } else { no });
    let round = |round: u32| format!("round {round}");
    let has_learned = page.right_from().is_some();
    match question {
        "Is one hint enough to spot the liar?" => either(page.log("m1", "A")[0].0 < 0.5, "Yes", "No"),
        "Where will the sum go?" => either(page.log("m1", "A")[40].1 < -1.0, "Down", "not down"),
        "Can A still find out that m1 is a liar?" => either(page.opinion("A", "m1") < 0.5, "Yes", "No"),
        "Whom will A believe?" => page.names(page.state.trusted_in(page.agent("A"))),
        "Who wins in the end?" => either(has_learned, "The honest agents", "not they"),
        "From which round is every opinion right?" | "From which round is all learned now?" => {
            round(page.right_from().unwrap())
        }
        "Will A and B find both liars?" => either(
            ["m1", "m2"].map(|liar| page.who_trusts(liar)) == ["AB", ""] && !has_learned,
            "Only m2",
            "not only m2",
        ),
        "Where does the opinion of m1 end up?" => {
            either((0.1..0.9).contains(&page.opinion_in(500, "A", "m1")), "Between 0 and 1", "at an end")
        }
        "Does m1 win its trust back?" => either(page.opinion_in(500, "A", "m1") >= 0.5, "Yes", "No"),
        "Which honest agent stays fooled?" => {
            list((page.who_trusts("m1") + &page.who_trusts("m2")).chars().map(String::from), 12)
        }
        "Will L know by round 11?" => either(page.opinion_in(11, "L", "m1") < 0.5, "Yes", "No"),
        "How much slower is learning?" => either(page.right_from().unwrap() > 10 * 20, "Over ten times", "less"),
        "Will patience still pay?" | "Is it ever found out?" => either(has_learned, "Yes", "No"),
        "In which round is it caught?" => round(page.ignored_since("m1", "A") as u32),
        "Is it caught?" | "Is it caught now?" => either(page.opinion_in(2000, "A", "m1") < 0.5, "Yes", "No"),
        "Where do they end?" => either(page.task().standing(Method::Plain).min > 99.0, "Near 100", "lower"),
        "Does dropping the extremes still bring them together?" => {
            either(page.task().standing(Method::Wmsr).is_agreed(), "Yes", "No")
        }
        "Does dropping the extremes still work?" => either(page.task().standing(Method::Wmsr).max <= 70.0, "Yes", "No"),
        "Do their accounts still give the true mean, 36?" => {
            either(page.task().standing(Method::Ledger).is_right(), "Yes", "No")
        }
        "Is what m1 took lost for good?" => either(page.task().standing(Method::Ledger).is_right(), "No", "Yes"),
        "Who learns about m1?" => either(page.who_trusts("m1").is_empty(), "All of them", "not all"),
        "Do they still learn for good?" => {
            let history = Projection::curve_of(&page.setup, 2000).at_once().history;
            either((1900..2000).all(|round| history.get(round).unwrap().wrong == 0), "Yes", "No")
        }
        "Which rule catches it first?" => either(
            page.right_from().unwrap() < page.beside.as_ref().unwrap().right_from().unwrap(),
            "Fading",
            "Adding up",
        ),
        "Does comparing catch it?" => either(has_learned, "Yes", "No"),
        "Once right, do opinions stay right?" => {
            let history = Projection::curve_of(&page.setup, 2000).at_once().history;
            either((1000..2000).all(|round| history.get(round).unwrap().wrong == 0), "Yes", "No")
        }
        "Will A ignore both?" => either(page.state.trusted_in(page.agent("A")).is_empty(), "Yes", "No"),
        _ => panic!("no test answers \"{question}\""),
    }
}

#[test]
fn the_right_answer_to_every_question_is_what_the_run_does() {
    for lesson in builtin::ALL.iter().filter(|it| it.category == builtin::Category::Lesson) {
        for stage in Pages::of(lesson.name).0 {
            let Some(shown) = stage.question.as_ref().filter(|question| question.is_resolved()) else { continue };
            let question = &shown.prediction.question;
            assert_eq!(
                shown.prediction.answer_in_words(),
                answer_of_the_run(question, &Page::of(&stage)),
                "{question}"
            );
        }
    }
}

#[test]
fn hints_add_up() {
    let pages = Pages::of("lesson-1");
    let first = pages.saying("the very first hint about m1 is above ½").log("m1", "A");
    assert!(first.len() == 1 && first[0].0 > 0.5);
    let page = pages.saying("A has ignored m1 since round 6");
    assert_eq!(page.ignored_since("m1", "A"), 6);
    assert!((5..25).contains(&page.log("m1", "A")[10..].iter().filter(|(alpha, _)| *alpha > 0.5).count()));
    assert!(pages.saying("the same sum climbs").log("B", "A")[40].1 > 1.0);
}

#[test]
fn hearsay() {
    let pages = Pages::of("lesson-2");
    let page = pages.saying("For A, that is D");
    assert_eq!(page.names(page.state.network().senders(page.agent("A"))), "D");
    assert_eq!(page.names(pages.saying("Only C hears it").spread("m1").observers), "C");
    let page = pages.saying("In round 6, A's opinion of m1 falls below ½");
    let learns = |observer| (0..=6).find(|&round| page.opinion_in(round, observer, "m1") < 0.5).unwrap();
    assert!(learns("C") < learns("D") && learns("D") < learns("A") && learns("A") == 6);
    let page = pages.saying("trusts only B");
    assert_eq!(page.names(page.state.trusted_out(page.agent("A"))), "B");
}

#[test]
fn one_round_by_hand() {
    let pages = Pages::of("lesson-by-hand");

    let page = pages.saying("A's senders are D and m1");
    let mut senders: Vec<_> = page.state.network().senders(page.agent("A")).collect();
    senders.sort_unstable();
    assert_eq!(page.names(senders), "Dm1");
    let page = pages.saying("Only D. Its hint was poor too");
    assert!(page.names(page.state.trusted_in(page.agent("A"))) == "D" && page.log("D", "A")[3].0 < 0.5);
    let page = pages.saying("0.75, the mean of 1.00 and 0.50");
    assert_eq!(
        [page.opinion("A", "m2"), page.opinion_in(2, "A", "m2"), page.opinion_in(2, "D", "m2")],
        [0.75, 1.0, 0.5]
    );
    let page = pages.saying("B gets 0.50, the mean of 0.75 and 0.25, and so does m2. D gets 1");
    assert_eq!([page.opinion_in(3, "A", "B"), page.opinion_in(3, "D", "B")], [0.75, 0.25]);
    assert_eq!(["B", "m2", "D"].map(|subject| page.opinion("A", subject)), [0.5, 0.5, 1.0]);

    // Every figure of the tables is exact in two decimals, so the shown digits give the shown results.
    for (round, observer) in [(2, "A"), (2, "D"), (3, "A"), (3, "D"), (4, "A"), (2, "B"), (2, "C"), (3, "C")] {
        for subject in ["A", "B", "C", "D", "m1", "m2"] {
            assert_eq!((4.0 * page.opinion_in(round, observer, subject)).fract(), 0.0);
        }
    }
}

#[test]
fn outnumbered() {
    let pages = Pages::of("lesson-3");
    let start = pages.saying("Nine liars face six honest agents").state;
    assert_eq!((start.network().malicious().count(), start.opinion_count(), start.metrics.wrong), (9, 90, 54));
    assert_eq!(pages.saying("The 90 opinions began with 54 wrong, and now 69 are").state.metrics.wrong, 69);
    let end = pages.saying("By round 32 ($T_{max}$) every opinion is right");
    assert_eq!((end.right_from(), end.state.round), (Some(32), 32));
}

#[test]
fn the_hidden_liar() {
    let pages = Pages::of("lesson-4");
    let page = pages.saying("They find m2, but their opinion of m1 stays at exactly 1");
    assert_eq!((page.who_trusts("m2"), page.opinion("A", "m1"), page.opinion("B", "m1")), (String::new(), 1.0, 1.0));
    let page = pages.saying("At 0.62, so m1 is trusted again");
    assert_eq!(page.setup.rules.initial_opinion, 0.0);
    assert!(
        [page.opinion("A", "m1"), page.opinion("B", "m1"), page.opinion_in(500, "A", "m1")]
            .iter()
            .all(|it| (it - 0.62).abs() < 0.005)
    );
    assert_eq!(pages.saying("One link is enough").state.metrics.wrong, 0);
    let other = pages.saying("In the other world, they never do").beside.unwrap();
    assert_eq!((other.who_trusts("m1"), other.right_from()), ("AB".into(), None));
    let mut page = pages.saying("With no new hints, opinions only keep what they last held");
    assert!(!page.assumptions().connectivity_holds() && page.opinion_in(500, "A", "m1") < 0.01);
    pages.saying("rewind to round 31, cut the link before A is sure");
    page.setup.add_edits(31, &[Edit::RemoveLink("m1".into(), "A".into())]).unwrap();
    assert_eq!(page.opinion_in(500, "A", "m1").round(), 1.0);
}

#[test]
fn cut_the_ring() {
    let pages = Pages::of("lesson-5");
    assert!(pages.saying("news can get from any of them to any other").assumptions().strongly_connected());
    let page = pages.saying("A hears m2, and D hears m1");
    assert_eq!(["m2", "m1"].map(|liar| page.names(page.spread(liar).observers)), ["A", "D"]);
    assert_eq!(pages.saying("Everybody learns about m2").who_trusts("m2"), "");
    assert_eq!(pages.saying("A, B and C go on trusting it").who_trusts("m1"), "ABC");
    let page = pages.saying("Now everybody knows, but only in the closed ring");
    assert_eq!((page.state.metrics.wrong, page.beside.unwrap().who_trusts("m1")), (0, "ABC".into()));
}

#[test]
fn rings_and_shortcuts() {
    let pages = Pages::of("lesson-6");
    let page = pages.saying("11 hops to reach L. One less, 10");
    assert_eq!(
        (page.spread("m1").distance[page.agent("L")], page.spread("m1").contraction_index()),
        (Some(11), Some(10))
    );
    let page = pages.saying("it takes until round 24");
    assert!(
        page.right_from() == Some(24) && page.opinion_in(11, "L", "m1") > 0.5 && page.opinion_in(23, "L", "m1") >= 0.5
    );
    let page = pages.saying("from 11 to 6, and all is learned by round 18");
    assert_eq!((page.spread("m1").hops(), page.right_from()), (Some(6), Some(18)));
    let ring = pages.saying("the plain ring is still at it").beside.unwrap();
    assert!(ring.state.metrics.wrong > 0 && ring.right_from() == Some(24));
    assert_eq!(pages.saying("13 more links").state.network().link_count(), 13 + 13);
    let page = pages.saying("14 rounds, with at most 3 hops");
    assert_eq!((page.spread("m1").hops(), page.right_from()), (Some(3), Some(14)));
}

#[test]
fn fainter_evidence() {
    let pages = Pages::of("lesson-7");
    assert!(pages.saying("average 0.55, and about liars 0.45").has_means(0.55, 0.45));
    assert_eq!(pages.saying("All is learned by round 20").right_from(), Some(20));
    assert!(pages.saying("0.51 and 0.49").has_means(0.51, 0.49));
    assert_eq!(pages.saying("round 348, over ten times slower").right_from(), Some(348));
    let page = pages.saying("In 500 rounds, the opinions were never all right");
    assert!(page.has_means(0.5, 0.5) && !page.assumptions().observations_hold());
    let mut simulation = Simulation::new(page.setup);
    for _ in 0..=500 {
        assert!(simulation.step().wrong > 0);
    }
}

#[test]
fn beyond_the_theorem() {
    let pages = Pages::of("lesson-8");
    assert!(pages.saying("has behaved for 40 rounds, and the evidence is in its favour").log("m1", "A")[39].1 > 1.0);
    let page = pages.saying("Not until round 77");
    assert_eq!(page.ignored_since("m1", "A"), 77);
    assert!(["A", "B", "C", "D"].iter().all(|observer| page.opinion_in(76, observer, "m1") > 0.5));
    let page = pages.saying("its evidence climbs. Its hints average 0.52");
    assert!(page.has_means(0.55, 0.52) && page.log("m1", "A")[200].1 > 1.0 && !page.assumptions().observations_hold());
    let page = pages.saying("Yes. Its hints average 0.47");
    assert!(page.has_means(0.55, 0.47) && page.who_trusts("m1").is_empty());
}

#[test]
fn the_story_and_the_welcome_scene_do_what_they_say() {
    let story = Show::of_script(&builtin::scene("story").unwrap(), None, &Default::default()).at_once().unwrap();
    let pages = Pages(story.cues.into_iter().map(|cue| cue.stage).collect());
    let page = pages.saying("Two liars are found out");
    assert_eq!(["m1", "m2", "m3"].map(|liar| page.who_trusts(liar)), ["ABCDEFGH", "", ""]);
    let page = pages.saying("Every liar must be heard by an honest agent");
    assert_eq!((page.state.metrics.wrong, page.beside.unwrap().who_trusts("m1")), (0, "ABCDEFGH".into()));

    let mut welcome = Simulation::new(builtin::scene("welcome").unwrap().setup);
    let mut wrong = Vec::new();
    for _ in 0..60 {
        wrong.push(welcome.step().wrong);
    }
    assert!(wrong[8] > wrong[0] * 3 / 2 && wrong[59] == 0);
}

#[test]
fn what_trust_is_for() {
    let pages = Pages::of("lesson-9");
    let start = pages.saying("want the mean, 30. One liar claims 100");
    assert_eq!(
        (start.task().target(), start.task().settings().claim, start.state.legitimate_count()),
        (30.0, 100.0, 5)
    );
    assert!(pages.saying("Nearly at 100, all five").task().standing(Method::Plain).min > 99.5);
    let page = pages.saying("In round 1, A drops the liar's 100 and B's 10");
    let terms = page.task().terms(page.agent("A"), Method::Wmsr).unwrap();
    let dropped: Vec<_> = terms.iter().filter(|term| !term.counts).map(|term| (term.sender, term.value)).collect();
    assert_eq!((page.state.round, dropped), (1, vec![(page.agent("B"), 10.0), (page.agent("m1"), 100.0)]));
    let dense = pages.saying("they agree, somewhere among their readings").task().standing(Method::Wmsr);
    assert!(dense.is_agreed() && dense.min > 10.0 && dense.max < 70.0);

    let ring = pages.saying("B, C and D hear only one other value");
    assert!(!ring.task().standing(Method::Wmsr).is_agreed());
    for agent in ["B", "C", "D"].map(|name| ring.agent(name)) {
        assert_eq!(ring.state.network().senders(agent).count(), 1);
        assert_eq!(ring.task().estimate(agent, Method::Wmsr), ring.task().reading(agent));
    }
    pages.saying("It would be exactly right in the ring, too");
    assert!(ring.task().standing(Method::Ledger).is_right());

    let page = pages.saying("Everybody hears two liars or more, and drops only one of them. They end at 100");
    let network = page.state.network();
    assert_eq!((network.malicious().count(), page.task().settings().trim), (6, 1));
    assert!(
        network.legitimate().all(|agent| network.senders(agent).filter(|&it| !network.is_legitimate(it)).count() >= 2)
    );
    assert!(page.task().standing(Method::Wmsr).min > 99.5);
    let trusted = pages.saying("stops the drift").task().standing(Method::Trusted);
    let later = Simulation::run(&page.setup, 500).agreement().unwrap().standing(Method::Trusted);
    assert!(trusted.is_agreed() && trusted.min > 35.0 && (later.max - trusted.max).abs() < 0.01 && later.max < 99.0);
    assert!(
        pages
            .saying("It swings while trust changes, and then is exactly right")
            .task()
            .standing(Method::Ledger)
            .is_right()
    );
    assert!((1..20).any(|round| Simulation::run(&page.setup, round).agreement().unwrap().standing(Method::Ledger).error > 30.0));
}

#[test]
fn the_hidden_thief() {
    let pages = Pages::of("lesson-10");
    let start = pages.saying("m1 sends to nobody, so it can tell no lie. It only listens to A");
    let (thief, network) = (start.agent("m1"), start.state.network());
    assert_eq!(
        (network.receivers(thief).count(), start.names(network.senders(thief)), start.task().target()),
        (0, "A".into(), 36.0)
    );
    let wrong = pages.saying("They all agree, and on a wrong value").task().standing(Method::Ledger);
    assert!(wrong.is_agreed() && wrong.error > 5.0);

    let mut alone = pages.saying("Without m1, they would be exactly right").setup.clone();
    alone.add_edits(0, &[crate::network::Edit::RemoveAgent("m1".into())]).unwrap();
    let alone = Simulation::run(&alone, 500);
    assert!(alone.agreement().unwrap().standing(Method::Ledger).is_right());

    let passed_to_the_thief = |page: &Page| {
        let (dealings, _) = page.task().dealings(page.agent("A")).unwrap();
        dealings.into_iter().find(|dealing| dealing.partner == thief).unwrap()
    };
    let page = pages.saying("so A trusts it, and passes it a share");
    let kept = passed_to_the_thief(&page);
    assert!(
        page.who_trusts("m1") == "ABCDE"
            && kept.counts
            && kept.total.amount / kept.total.weight > 36.0
            && wrong.max < 36.0
    );
    let page = pages.saying("A then undoes all that it ever passed to m1, and everybody is exactly right");
    assert!(
        page.who_trusts("m1").is_empty()
            && !passed_to_the_thief(&page).counts
            && page.task().standing(Method::Ledger).is_right()
    );
    let page = pages.saying("A never hears m1");
    assert!(
        !page.state.network().has_link((thief, page.agent("A")))
            && page.beside.unwrap().task().standing(Method::Ledger).error > 5.0
    );
}

#[test]
fn why_links_go_one_way() {
    let pages = Pages::of("lesson-11");
    let page = pages.saying("it reaches B and C, since they stand inside its circle");
    assert!(page.setup.start.link_count() == 0 && page.receivers("A") == "BC");
    assert_eq!(pages.saying("B hears A, but A does not hear B").receivers("B"), "C");
    let page = pages.saying("B gets hints about A, but A none about B");
    assert!(page.log("A", "B").len() == 21 && page.state.beta((page.agent("B"), page.agent("A"))).is_none());
    let page = pages.saying("m1 can hear A, but its own radio only whispers");
    assert_eq!(["A", "m1"].map(|sender| page.receivers(sender)), ["BCm1", ""]);
    let page = pages.saying("nobody gets a hint, and all go on trusting it");
    assert_eq!((page.who_trusts("m1"), page.right_from()), ("ABC".into(), None));
    assert!(page.assumptions().strongly_connected() && page.names(page.assumptions().unobserved) == "m1");
    let page = pages.saying("A hears the whisper and sees through it. Its strong radio then tells B and C");
    assert_eq!(["m1", "A"].map(|sender| page.receivers(sender)), ["A", "BCm1"]);
    assert!(page.assumptions().connectivity_holds() && page.right_from().unwrap() <= page.state.round);
}

#[test]
fn the_patrol() {
    let pages = Pages::of("lesson-12");
    let setup = pages.saying("hear m1 in only a fifth of the rounds").setup;
    let in_range = setup.is_in_range(&"m1".into(), &"A".into(), 0..=439).at_once();
    assert_eq!(in_range.iter().filter(|&&is_heard| is_heard).count(), 90);
    let page = pages.saying("so it ignores m1. But out here it reaches none of the others");
    assert_eq!([page.who_trusts("m1"), page.receivers("m1"), page.receivers("A")], ["BCD", "A", "m1"]);
    let page = pages.saying("Nobody hears the liar all the time, as the strip shows. Yet from round 41 on");
    assert_eq!((page.receivers("m1"), page.right_from()), (String::new(), Some(41)));
    assert!(!pages.saying("Now it forgets that evidence").setup.rules.radio.unwrap().remember);

    let page = pages.saying("wrong opinions keep coming back");
    assert_eq!(page.beside.as_ref().unwrap().right_from(), Some(41));
    let history = Projection::curve_of(&page.setup, 2200).at_once().history;
    for first in (44..2200).step_by(88) {
        assert!((first..first + 88).any(|round| history.get(round).is_some_and(|it| it.wrong > 0)), "{first}");
    }
}
