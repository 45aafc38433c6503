//! A question on paper: boxes to tick, and the key.

use super::html::to_html;
use crate::scene::{Prediction, RightAnswer};
use crate::show::Stage;

/// With more agents than this, the reader gets a line to write on instead of a box for each.
const MOST_BOXES: usize = 16;

/// `stage` is the page on which the question is asked.
pub fn boxes(prediction: &Prediction, stage: &Stage) -> String {
    let tick_boxes = |labels: Vec<String>| -> String {
        labels
            .iter()
            .map(|it| format!("<label dir=\"auto\"><input type=\"checkbox\"/> {}</label>", to_html(it)))
            .collect()
    };
    let network = stage.scene.setup.drawn_network_at(stage.round);
    let to_fill_in = match prediction.right {
        RightAnswer::Choice(_) => tick_boxes(prediction.choices.iter().map(|choice| choice.text.clone()).collect()),
        RightAnswer::Agents(_) if network.len() <= MOST_BOXES => {
            tick_boxes(match stage.view.hides_truth() {
                // In the network's own order, the numbers would tell which agents are listed last, as liars often are.
                true => (1..network.len()).map(|number| number.to_string()).collect(),
                false => network.agents().map(|agent| agent.name.to_string()).collect(),
            })
        }
        RightAnswer::Agents(_) => "<label>Agent <span class=\"blank\"></span></label>".into(),
        RightAnswer::Round(_) => "<label>Round <span class=\"blank\"></span></label>".into(),
    };
    format!("<div class=\"question\"><b dir=\"auto\">{}</b>{to_fill_in}</div>\n", to_html(&prediction.question))
}

pub fn key(prediction: &Prediction) -> String {
    let mut lines = vec![format!("Answer: {}", prediction.answer_in_words())];
    lines.extend((!prediction.why.is_empty()).then(|| prediction.why.clone()));
    lines.extend(
        prediction.explained_choices().map(|(choice, _)| format!("Why not “{}”? {}", choice.text, choice.why_not)),
    );
    let lines: String = lines.iter().map(|line| format!("<div dir=\"auto\">{}</div>", to_html(line))).collect();
    format!("<div class=\"question key\"><b dir=\"auto\">{}</b>{lines}</div>\n", to_html(&prediction.question))
}
