//! Where a question's card goes on a slide, and the guesses that are marked on the network and on the plot.

use emath::{Align2, Pos2, Rect, Vec2, vec2};

use super::question_card::{self, CardShape, QuestionCard};
use crate::picture::{Axes, Geometry, Pen, Picture, Shape, Slide, TextStyle};
use crate::scene::{Guess, RightAnswer};
use crate::view::ShownQuestion;

pub(super) struct PlacedQuestion {
    picture: Picture,
    pub panel: Rect,
    /// The box of each choice, with its number.
    pub choices: Vec<(usize, Rect)>,
    pub status_end: Pos2,
}

impl PlacedQuestion {
    pub fn draw(&self, picture: &mut Picture) {
        picture.shapes.extend_from_slice(&self.picture.shapes);
    }
}

impl Slide<'_> {
    pub fn question_in_words(&self) -> Vec<String> {
        self.question.map_or(Vec::new(), |question| question_card::in_words(question, &self.world))
    }

    /// Takes the card's room from the right of `rest` if the network is alone there, and otherwise from its bottom.
    pub(super) fn place_question(&self, rest: &mut Rect) -> Option<PlacedQuestion> {
        let question = self.question.filter(|_| self.has_charts)?;
        let scale = self.world.text_scale;
        let is_tall = !question.prediction.choices.is_empty()
            && self.charts().is_empty()
            && self.split.is_none()
            && rest.aspect_ratio() > 1.3
            && rest.width() >= 560.0 * scale;
        let (shape, padding) =
            if is_tall { (CardShape::Tall, Vec2::splat(15.0)) } else { (CardShape::Low, vec2(13.0, 9.0)) };
        let padding = padding * scale;
        let mut panel = *rest;
        if is_tall {
            rest.max.x -= (0.42 * rest.width()).min(340.0 * scale);
            panel.min.x = rest.right();
        }
        let most_height = if is_tall { rest.height() } else { 0.65 * rest.height() };
        let room = ((vec2(panel.width(), most_height) - 2.0 * padding) / scale).max(vec2(60.0, 20.0));
        let QuestionCard { sheet, choices, status_end } = QuestionCard::fitting(question, &self.world, room, shape);
        let scale = scale * room.x / sheet.width;
        if !is_tall {
            rest.max.y -= (sheet.top * scale + 2.0 * padding.y).min(most_height);
            panel.min.y = rest.bottom();
        }
        let mut picture = Picture::default();
        picture.fill(panel.shrink(4.0), 10.0, self.world.theme.panel);
        let placed = sheet.fit_into(&mut picture, panel.shrink2(padding), scale);
        Some(PlacedQuestion {
            picture,
            panel,
            status_end: placed * status_end,
            choices: choices.into_iter().map(|(number, rect)| (number, placed * rect)).collect(),
        })
    }

    /// Rings each agent that is guessed, with its hands, and at the answer those that are right.
    pub(super) fn mark_guessed_agents(&self, picture: &mut Picture, question: &ShownQuestion, geometry: &Geometry) {
        let RightAnswer::Agents(right) = &question.prediction.right else { return };
        let (theme, network, response) = (self.world.theme, self.world.network(), &question.response);
        let style = TextStyle::bold(12.5 * self.world.text_scale, theme.text);
        picture.add(Shape::Clip(Some(geometry.viewport)));
        for agent in 0..network.len() {
            let guess = Guess::Agent(network.name(agent).clone());
            let label = match (response.earlier_hands.get(&guess), response.hands.get(&guess)) {
                (Some(earlier), hands) => Some(format!("{earlier} → {}", hands.unwrap_or(&0))),
                (None, Some(hands)) => Some(hands.to_string()),
                (None, None) => None,
            };
            let is_right = question.is_resolved() && right.contains(network.name(agent));
            let (centre, radius) = (geometry.centres[agent], geometry.outer_ring(agent) + 2.0);
            if is_right {
                picture.ring(centre, radius, Pen::new(3.0, theme.difference()));
            } else if label.is_some() || response.own == Some(guess) {
                picture.ring(centre, radius, Pen::new(2.0, theme.text).dashed(5.0, 4.0));
            }
            if let Some(label) = label {
                picture.tag(
                    centre + 0.7 * vec2(radius, -radius),
                    Align2::LEFT_BOTTOM,
                    style,
                    &label,
                    theme.control_active,
                );
            }
        }
        picture.add(Shape::Clip(None));
    }

    /// Stands a line on the plot for the student's guess, a dot for each of the room's, and a line for the answer.
    pub(super) fn mark_guessed_rounds(&self, picture: &mut Picture, question: &ShownQuestion, axes: &Axes) {
        const MOST_DOTS_IN_A_STACK: u32 = 6;
        let RightAnswer::Round(right) = question.prediction.right else { return };
        let (theme, response) = (self.world.theme, &question.response);
        let on_axis = |guess: &Guess| match guess {
            Guess::Round(round) => Some(f64::from(*round).min(axes.x.1)),
            Guess::Choice(_) | Guess::Agent(_) => None,
        };
        for round in response.own.iter().chain(&question.typed_for).filter_map(on_axis) {
            axes.upright(picture, round, Pen::new(2.0, theme.attention).dashed(5.0, 4.0));
        }
        for (tally, colour, radius) in
            [(&response.earlier_hands, theme.inert, 5.5), (&response.hands, theme.attention, 4.0)]
        {
            for (guess, &hands) in tally {
                let Some(round) = on_axis(guess) else { continue };
                for hand in 0..hands.min(MOST_DOTS_IN_A_STACK) {
                    picture.disc(axes.at(round, axes.y.1) + vec2(0.0, 5.0 + 9.0 * hand as f32), radius, colour);
                }
            }
        }
        if question.is_resolved() {
            axes.upright(picture, right.into(), Pen::new(3.0, theme.difference()));
        }
    }
}
