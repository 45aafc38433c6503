//! The paper's numerical studies, run again and written out as tables, plots and a report.

mod paper;
mod sections;

use std::path::Path;

use emath::{Align2, Pos2, Rect, vec2};
use serde::Serialize;

use crate::error::{Error, Result, all_of};
use crate::experiment::{Arm, PaperStudy, Trial};
use crate::files::{self, Output};
use crate::pausable::AtOnce;
use crate::picture::{Picture, TextAlternative, TextStyle, Theme, ThemeName, to_svg};
use crate::progress::Progress;

/// The report as it grows, with the files that it refers to.
#[derive(Default)]
struct Report {
    text: String,
    files: Vec<(String, Vec<u8>)>,
}

/// Each arm of a study with its trials.
type Results = [(Arm, Vec<Trial>)];

/// Returns how many files it wrote into `folder`.
pub fn reproduce(folder: &Path, seed: u64, progress: &Progress) -> Result<usize> {
    std::fs::create_dir_all(folder)
        .map_err(|error| Error::new(format!("Cannot make the folder: {error}.")).in_file(folder))?;
    Output::create(&folder.join("report.md"))?;
    let order =
        [PaperStudy::Sizes, PaperStudy::Attach, PaperStudy::Liars, PaperStudy::HiddenLiar, PaperStudy::Aggregate];
    let mut studies = order.map(PaperStudy::study).into_iter().collect::<Result<Vec<_>>>()?;
    for arm in studies.iter_mut().flat_map(|study| &mut study.arms) {
        arm.batch.seed = seed;
    }
    progress.expect(studies.iter().map(|study| study.trials()).sum());

    let mut report = Report::default();
    report.introduce(seed);
    for (which, study) in order.into_iter().zip(studies) {
        let trials = study.run(progress, |_, _| {}).at_once()?;
        let results: Vec<_> = study.arms.into_iter().zip(trials).collect();
        match which {
            PaperStudy::Sizes => report.sizes(&results)?,
            PaperStudy::Attach => report.attach(&results)?,
            PaperStudy::Liars => report.liars(&results)?,
            PaperStudy::HiddenLiar => report.hidden_liar(&results)?,
            PaperStudy::Aggregate => report.aggregate(&results)?,
        }
    }
    report.files.push(("report.md".into(), report.text.into()));
    all_of(report.files.iter().map(|(name, contents)| files::write_file(&folder.join(name), contents)))?;
    Ok(report.files.len())
}

impl Report {
    fn say(&mut self, paragraph: impl AsRef<str>) {
        self.text.extend([paragraph.as_ref(), "\n\n"]);
    }

    fn table(&mut self, headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
        let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
        self.text += &line(&headings.iter().map(|heading| heading.to_string()).collect::<Vec<_>>());
        self.text += &line(&vec!["---".into(); headings.len()]);
        self.text.extend(rows.into_iter().map(|row| line(&row)));
        self.text.push('\n');
    }

    fn csv(&mut self, name: &str, headings: &str, rows: impl IntoIterator<Item = impl Serialize>) -> Result<()> {
        let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(format!("{headings}\n").into_bytes());
        for row in rows {
            table.serialize(row).map_err(Error::new)?;
        }
        self.files.push((format!("{name}.csv"), table.into_inner().map_err(Error::new)?));
        self.say(format!("Data: [{name}.csv]({name}.csv)"));
        Ok(())
    }

    /// A 16:9 figure whose text is large enough for a slide.
    fn figure(&mut self, name: &str, title: &str, draw: impl FnOnce(&mut Picture, Rect, &'static Theme)) {
        let (theme, whole) = (ThemeName::Light.theme(), Rect::from_min_size(Pos2::ZERO, vec2(640.0, 360.0)));
        let mut picture = Picture::default();
        picture.fill(whole, 0.0, theme.canvas);
        picture.text(whole.min + vec2(16.0, 10.0), Align2::LEFT_TOP, TextStyle::bold(17.0, theme.text), title);
        draw(&mut picture, whole.shrink2(vec2(16.0, 8.0)).with_min_y(40.0), theme);
        self.files.push((
            format!("{name}.svg"),
            to_svg(&picture, &TextAlternative::in_brief(title), [1280, 720], 2.0).into(),
        ));
        self.say(format!("![{title}]({name}.svg)"));
    }
}
