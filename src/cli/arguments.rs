//! The command line. Scripts rely on these names: add to them, never rename them.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use strum::VariantArray;

use crate::compose::Part;
use crate::error::Result;
use crate::exchange::Format;
use crate::experiment::Batch;
use crate::network::Recipe;
use crate::picture::{Theme, ThemeName};
use crate::scene::{Phase, Rules, Setup};
use crate::video::Size;

const EXAMPLES: &str = "\
Examples:
  trustscope                                  Open the window
  trustscope lesson-4 --present               Teach Assumption 1.2, full screen
  trustscope check hidden-liar                Ask whether the agents will learn
  trustscope trials cyclic --trials 1000      Ask whether that was luck
  trustscope record story -o story.mp4        Render a video
  trustscope import mine.graphml -o mine.ron  Bring your own network

SCENE is a built-in scene's name, a scene file (.ron) or a network file.";

/// Watch agents on a directed graph learn whom to trust
#[derive(Parser)]
#[command(name = "trustscope", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    /// The scene to open in the window
    pub scene: Option<PathBuf>,
    /// Open at round 0, paused
    #[arg(long)]
    pub paused: bool,
    /// Open in presenter mode
    #[arg(long)]
    pub present: bool,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the built-in scenes
    Scenes {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Write a scene with one of the paper's random networks
    Generate(Generate),
    /// Run a scene, and report its error and milestones
    Run(Run),
    /// Check the paper's assumptions, and say what is guaranteed
    Check(Check),
    /// Say in words what the picture of a round shows
    Describe(Describe),
    /// Trace an opinion to its sources
    Explain(Explain),
    /// Let the agents agree on the mean of their readings, by four methods
    Agree(Agree),
    /// Run many trials, and summarise t_max
    Trials(Trials),
    /// Run the paper's numerical studies, and write tables, plots and a report
    Reproduce(Reproduce),
    /// Render a video: MP4, GIF or PNG frames
    Record(Record),
    /// Render one picture: PNG or SVG
    Snapshot(Snapshot),
    /// Write a lesson's pages as one HTML file
    Handout(Handout),
    /// Write one HTML file that runs a scene, a lesson or a whole course in a browser
    Page(Page),
    /// Make a scene of a table, a workbook or a graph file
    Import(Import),
    /// Write a round's network as GraphML, DOT or CSV
    Export(Export),
}

/// A round as the user typed it. It is parsed as a `u128`, so that any number past the limit gets the limit's message.
#[derive(Clone, Copy)]
pub struct Round(u128);

impl std::str::FromStr for Round {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self).map_err(|_| "a round is a whole number, from 0")
    }
}

impl Round {
    pub fn checked(self) -> Result<u32> {
        Setup::check_round(self.0)?;
        Ok(self.0 as u32)
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum NetworkKind {
    /// A directed ring of the legitimate agents
    Cyclic,
    /// Random links among the legitimate agents
    ErdosRenyi,
    /// Robots scattered in a field, linked by their radios
    Field,
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        Self::VARIANTS
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        let aliases: &[&str] = match self {
            Self::EdgeList => &["edgelist", "edges"],
            Self::LongMatrix => &["long", "long-form", "long-form-matrix"],
            Self::Matrix => &["adjacency-matrix"],
            Self::AdjacencyList => &["adjlist", "adjacency"],
            Self::MatrixMarket => &["mtx"],
            _ => &[],
        };
        Some(clap::builder::PossibleValue::new(self.key()).aliases(aliases.iter().copied()))
    }
}

impl ValueEnum for Part {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Whole, Self::Network, Self::Plot, Self::Matrix, Self::Estimates]
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(["whole", "network", "plot", "matrix", "estimates"][*self as usize].into())
    }
}

impl ValueEnum for Phase {
    fn value_variants<'a>() -> &'a [Self] {
        Self::VARIANTS
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(["observe", "trust", "send", "average"][*self as usize].into())
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Colours {
    Dark,
    Light,
}

impl Colours {
    pub fn theme(self) -> &'static Theme {
        match self {
            Self::Dark => ThemeName::Dark.theme(),
            Self::Light => ThemeName::Light.theme(),
        }
    }
}

#[derive(Args)]
pub struct Generate {
    /// How the agents are linked
    #[arg(value_name = "TOPOLOGY")]
    pub kind: NetworkKind,
    /// How many legitimate agents
    #[arg(long, value_name = "L")]
    pub legitimate: usize,
    /// How many malicious agents
    #[arg(long, value_name = "M")]
    pub malicious: usize,
    /// The probability that a given liar sends to a given legitimate agent; not for a field [default: 0.2]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    pub attach: Option<f64>,
    /// In a field, send every robot round a route near its place
    #[arg(long)]
    pub patrol: bool,
    /// Decides the network and the observations
    #[arg(long, value_name = "S", default_value_t = Rules::DEFAULT_SEED)]
    pub seed: u64,
    /// The scene file to write
    #[arg(short, long, value_name = "F.ron")]
    pub output: PathBuf,
}

/// A scene, and what replaces parts of it.
#[derive(Args)]
pub struct Replay {
    /// A built-in scene's name, a scene file or a network file
    pub scene: PathBuf,
    /// Use this seed, not the scene's
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    /// Read measured observations: round,observer,sender,alpha
    #[arg(long, value_name = "F.csv")]
    pub observations: Option<PathBuf>,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub replay: Replay,
    /// Run rounds 0 to R
    #[arg(long, value_name = "R", default_value = "1000")]
    pub rounds: Round,
    /// Write every opinion: round,observer,subject,opinion
    #[arg(long, value_name = "F.csv")]
    pub opinions: Option<PathBuf>,
    /// Write each round's error: round,mse,error_min,error_max,wrong
    #[arg(long, value_name = "F.csv")]
    pub metrics: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Agree {
    #[command(flatten)]
    pub replay: Replay,
    /// Run rounds 0 to R
    #[arg(long, value_name = "R", default_value = "1000")]
    pub rounds: Round,
    /// Write every estimate: round,method,agent,estimate
    #[arg(long, value_name = "F.csv")]
    pub estimates: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Check {
    /// A built-in scene's name, a scene file or a network file
    pub scene: PathBuf,
    /// Analyse the network as it is in this round
    #[arg(long, value_name = "R", default_value = "0")]
    pub round: Round,
    /// Add each agent's observers, hops and settling time
    #[arg(long)]
    pub subjects: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub replay: Replay,
    /// The legitimate agent that holds the opinion
    #[arg(long, value_name = "I", allow_hyphen_values = true)]
    pub observer: String,
    /// The agent that the opinion is about
    #[arg(long, value_name = "Q", allow_hyphen_values = true)]
    pub subject: String,
    /// The round of the opinion
    #[arg(long, value_name = "R")]
    pub round: Round,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Trials {
    /// cyclic or erdos-renyi for a fresh network in each trial, or a scene to vary only its observations
    #[arg(value_name = "TOPOLOGY|SCENE")]
    pub of: PathBuf,
    /// How many legitimate agents [default: 40]
    #[arg(long, value_name = "L")]
    pub legitimate: Option<usize>,
    /// How many malicious agents [default: 60]
    #[arg(long, value_name = "M")]
    pub malicious: Option<usize>,
    /// The probability that a given liar sends to a given legitimate agent [default: 0.2]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    pub attach: Option<f64>,
    /// How many trials
    #[arg(long, value_name = "K", default_value_t = Batch::DEFAULT_TRIALS.into())]
    pub trials: u64,
    /// Give a trial up after this round
    #[arg(long, value_name = "R", default_value = "1000")]
    pub rounds: Round,
    /// Run every trial to --rounds, and also give right_from: the round from which no opinion is wrong
    #[arg(long)]
    pub whole: bool,
    /// Run the same whole trials of this scene too, and give the difference; may be given again
    #[arg(long, value_name = "OTHER")]
    pub against: Vec<PathBuf>,
    /// Decides every trial's own seed
    #[arg(long, value_name = "S", default_value_t = Rules::DEFAULT_SEED)]
    pub seed: u64,
    /// How many threads; the results are the same with any number [default: all cores]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Write each trial: trial,seed,t_f,t_max,rounds_run, with --whole right_from, and with --against batch
    #[arg(long, value_name = "F.csv")]
    pub csv: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Reproduce {
    /// The folder to write into
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Decides every trial's own seed
    #[arg(long, value_name = "S", default_value_t = Rules::DEFAULT_SEED)]
    pub seed: u64,
}

#[derive(Args)]
pub struct Record {
    #[command(flatten)]
    pub replay: Replay,
    /// The video to write; a name that ends in / is a folder of PNG frames
    #[arg(short, long, value_name = "F.mp4|F.gif|DIR/")]
    pub output: PathBuf,
    /// Up to 3840x2160, or upright [default: 1920x1080; 960x540 for GIF]
    #[arg(long, value_name = "WxH")]
    pub size: Option<Size>,
    /// Frames a second [default: 30; 25 for GIF]
    #[arg(long, value_name = "F")]
    pub fps: Option<u32>,
    /// Play rounds 0 to R, in place of the scene's script [default: the script, or until all is learned]
    #[arg(long, value_name = "R")]
    pub rounds: Option<Round>,
    /// Show this scene beside SCENE, with agents matched by name; --seed and --observations hold for both
    #[arg(long, value_name = "OTHER")]
    pub beside: Option<PathBuf>,
    /// Leave out what comes before this second of the video
    #[arg(long, value_name = "SECONDS", default_value = "0", allow_negative_numbers = true)]
    pub from: f64,
    /// Leave out what comes from this second of the video on
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    pub to: Option<f64>,
    /// Rounds a second, until the script sets another speed
    #[arg(long, value_name = "ROUNDS_PER_SECOND", allow_negative_numbers = true)]
    pub speed: Option<f64>,
    /// The colours
    #[arg(long, default_value = "dark")]
    pub theme: Colours,
}

#[derive(Args)]
pub struct Handout {
    /// A built-in lesson's name, or a scene file with a script
    pub scene: PathBuf,
    /// The file to write
    #[arg(short, long, value_name = "F.html")]
    pub output: PathBuf,
    /// Leave out the pages that give an answer
    #[arg(long)]
    pub no_answers: bool,
    /// Print the lecturer's notes too
    #[arg(long, conflicts_with = "no_answers")]
    pub notes: bool,
    /// Give each page a QR code that opens it on your site
    #[arg(long, value_name = "ADDRESS")]
    pub site: Option<String>,
    /// The colours of the pictures
    #[arg(long, default_value = "light")]
    pub theme: Colours,
}

#[derive(Args)]
pub struct Page {
    /// A built-in scene's name, or a file. The scenes that follow it in a course go in too
    pub scene: PathBuf,
    /// The file to write
    #[arg(short, long, value_name = "F.html")]
    pub output: PathBuf,
    /// The program for browsers, which only a build from source needs to be told. Its place is remembered
    #[arg(long, value_name = "trustscope.html")]
    pub program: Option<PathBuf>,
}

#[derive(Args)]
pub struct Describe {
    #[command(flatten)]
    pub replay: Replay,
    /// The round to describe
    #[arg(long, value_name = "R", default_value = "0")]
    pub round: Round,
}

#[derive(Args)]
pub struct Snapshot {
    #[command(flatten)]
    pub replay: Replay,
    /// The picture to write
    #[arg(short, long, value_name = "F.png|F.svg")]
    pub output: PathBuf,
    /// The round to show
    #[arg(long, value_name = "R", default_value = "0")]
    pub round: Round,
    /// Up to 3840x2160, or upright
    #[arg(long, value_name = "WxH", default_value = "1920x1080")]
    pub size: Size,
    /// What to show; whole is the network above the plot
    #[arg(long, default_value = "whole")]
    pub part: Part,
    /// Show this scene beside SCENE, with agents matched by name; --seed and --observations hold for both
    #[arg(long, value_name = "OTHER", conflicts_with = "follow")]
    pub beside: Option<PathBuf>,
    /// Show how this legitimate agent goes through the round
    #[arg(long, value_name = "AGENT")]
    pub follow: Option<String>,
    /// The phase of the round whose end is shown [default: average]
    #[arg(long, requires = "follow")]
    pub phase: Option<Phase>,
    /// Lay it out for print at this width: light, with axis titles, and no text under 7 pt
    #[arg(long, value_name = "WIDTH_MM", conflicts_with = "size", allow_negative_numbers = true)]
    pub figure: Option<f32>,
    /// Give the figure's plot a logarithmic y axis
    #[arg(long, requires = "figure")]
    pub log: bool,
    /// The colours
    #[arg(long, default_value = "dark")]
    pub theme: Colours,
}

#[derive(Args)]
pub struct Import {
    /// The network file
    pub file: PathBuf,
    /// The scene file to write
    #[arg(short, long, value_name = "F.ron")]
    pub output: PathBuf,
    /// How to read the file, where it leaves that open
    #[arg(long, value_name = "NAME", ignore_case = true)]
    pub format: Option<Format>,
    /// A list's columns, by heading or by number from 1; a third is the weight, which is 0 for no link
    #[arg(long, value_name = "SENDER,RECEIVER", value_delimiter = ',')]
    pub columns: Option<Vec<String>>,
    /// Whether a row names the table's columns
    #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    pub header: Option<bool>,
    /// Make two links of every edge
    #[arg(long)]
    pub undirected: bool,
    /// Keep the edges' direction, even if a comment says that they are undirected
    #[arg(long, conflicts_with = "undirected")]
    pub directed: bool,
    /// What parts the names in a cell that lists several, such as "|" or \n
    #[arg(long, value_name = "MARK", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub split: Option<String>,
    /// The attribute that holds the nodes' names [default: label, or else name]
    #[arg(long, value_name = "ATTRIBUTE")]
    pub names: Option<String>,
    /// The text's encoding, such as windows-1251 or gbk [default: recognised]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The sheet of a workbook that holds the links
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// A table with the agents' labels, roles and places: a file, or a sheet of the workbook
    #[arg(long, value_name = "FILE|SHEET")]
    pub nodes: Option<PathBuf>,
    /// Turn every link round, for data in which i → j means that i trusts j
    #[arg(long)]
    pub reverse: bool,
    /// Keep only the largest strongly connected component
    #[arg(long)]
    pub largest_component: bool,
    /// Add the fewest links that make Assumption 1 hold
    #[arg(long)]
    pub repair: bool,
    /// Make these agents malicious
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub malicious: Vec<String>,
    /// Add this many malicious agents
    #[arg(long, value_name = "M", default_value_t = 0)]
    pub inject: usize,
    /// The probability that a given injected liar sends to a given legitimate agent
    #[arg(long, value_name = "P", default_value_t = Recipe::PAPER_ATTACH, allow_negative_numbers = true)]
    pub attach: f64,
    /// Decides the injected links and the observations
    #[arg(long, value_name = "S", default_value_t = Rules::DEFAULT_SEED)]
    pub seed: u64,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub replay: Replay,
    /// The network file to write
    #[arg(short, long, value_name = "F.graphml|F.dot|F.csv")]
    pub output: PathBuf,
    /// The round whose links, evidence and opinions are written
    #[arg(long, value_name = "R", default_value = "0")]
    pub round: Round,
}
