//! Every action that has a name. Menus, buttons, keys and help all take their words and shortcuts from here.

use bevy::prelude::{Event, Resource};
use bevy_egui::egui::{Key, KeyboardShortcut, Modifiers};
use strum::VariantArray;

use super::platform::{ABILITIES, own_site};
use crate::network::layout::Layout;
use crate::scene::{Colouring, Extra, Ranked};

/// What the pointer does on the canvas.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, VariantArray)]
pub enum Tool {
    #[default]
    Select,
    Link,
    Cut,
    Legitimate,
    Malicious,
}

/// What a presenter points with. While one is in hand, the pointer selects and moves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum PointerTool {
    Laser,
    Spotlight,
    Pen,
}

/// Sent by `Actions::run`. The feature whose state it changes observes it.
#[derive(Event, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    New,
    Open,
    Save,
    SaveAs,
    CopyLink,
    SetSite,
    LinkCode,
    FullPage,
    PasteTable,
    LoadObservations,
    Quit,
    Undo,
    Redo,
    Delete,
    Reverse,
    Turn,
    Rename,
    InjectLiar,
    Repair,
    Fold,
    Radio,
    DrawRoute,
    StandStill,
    PlayPause,
    Step,
    Back,
    Restart,
    End,
    Faster,
    Slower,
    Pin,
    SideBySide,
    SwapWorlds,
    EditFromTheStart,
    Rank(Ranked),
    Use(Tool),
    FindAgent,
    NextAgent,
    PreviousAgent,
    NextRegion,
    Describe,
    LessMotion,
    Colour(Colouring),
    Fit,
    ZoomIn,
    ZoomOut,
    Arrange(Layout),
    ReleasePlaced,
    Toggle(Extra),
    PlotError,
    Agree,
    Follow,
    HideTruth,
    SidePanel,
    SwitchTheme,
    Larger,
    Smaller,
    NormalSize,
    Present,
    Blank,
    Forward,
    Backward,
    Overview,
    Notes,
    SwapScreens,
    NextPointer,
    PointWith(PointerTool),
    UndoStroke,
    EraseInk,
    AskAgain,
    ClearAnswers,
    LiftSecrets,
    WasThatLuck,
    Cancel,
    PlayScript,
    EditScript,
    WriteLesson,
    NextScene,
    BringBackEdits,
    Record,
    Video,
    Experiments,
    Help,
}

pub struct Description {
    pub label: &'static str,
    pub help: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
}

use Command::*;

impl Command {
    pub const GROUPS: [(&str, &[Self]); 9] = [
        ("Time", &[PlayPause, Step, Back, Restart, End, Faster, Slower]),
        ("Comparing", &[SideBySide, SwapWorlds, EditFromTheStart, Pin, Rank(Ranked::Links), Rank(Ranked::Cuts)]),
        (
            "Teaching",
            &[
                Present,
                Forward,
                Backward,
                Blank,
                Follow,
                Agree,
                HideTruth,
                Cancel,
                PlayScript,
                EditScript,
                WriteLesson,
                NextScene,
                Record,
                Video,
                Experiments,
                Help,
            ],
        ),
        (
            "Editing",
            &[
                Undo,
                Redo,
                NextAgent,
                PreviousAgent,
                Delete,
                Reverse,
                Turn,
                Rename,
                InjectLiar,
                Repair,
                Fold,
                Radio,
                DrawRoute,
                StandStill,
            ],
        ),
        ("Tools", &[Use(Tool::Select), Use(Tool::Link), Use(Tool::Cut), Use(Tool::Legitimate), Use(Tool::Malicious)]),
        (
            "View",
            &[
                Colour(Colouring::All),
                Colour(Colouring::BySelected),
                Colour(Colouring::OfSelected),
                Fit,
                ZoomIn,
                ZoomOut,
                Arrange(Layout::Ring),
                Arrange(Layout::Force),
                ReleasePlaced,
                Toggle(Extra::Details),
                Toggle(Extra::CriticalLinks),
                Toggle(Extra::Strips),
                Toggle(Extra::Hops),
                Toggle(Extra::Milestones),
                PlotError,
                SidePanel,
                SwitchTheme,
                Larger,
                Smaller,
                NormalSize,
            ],
        ),
        (
            "In class",
            &[
                Overview,
                Notes,
                SwapScreens,
                NextPointer,
                PointWith(PointerTool::Laser),
                PointWith(PointerTool::Spotlight),
                PointWith(PointerTool::Pen),
                EraseInk,
                AskAgain,
                ClearAnswers,
                LiftSecrets,
                WasThatLuck,
                LinkCode,
            ],
        ),
        ("Files", &[New, Open, Save, SaveAs, CopyLink, SetSite, PasteTable, LoadObservations, Quit]),
        ("Without a mouse", &[FindAgent, NextRegion, Describe, LessMotion]),
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::GROUPS.into_iter().flat_map(|(_, commands)| commands).copied().filter(|it| it.is_available())
    }

    pub fn describe(self) -> Description {
        let key = |key| Some(KeyboardShortcut::new(Modifiers::NONE, key));
        let control = |key| Some(KeyboardShortcut::new(Modifiers::COMMAND, key));
        let control_shift = |key| Some(KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, key));
        let shift = |key| Some(KeyboardShortcut::new(Modifiers::SHIFT, key));
        let (label, shortcut, help) = match self {
            New => ("New", control(Key::N), "Start with three honest agents"),
            Open => ("Open…", control(Key::O), "Open a scene, or import a network file"),
            Save => ("Save", control(Key::S), "Save the scene with its edits and its script"),
            SaveAs => ("Save as…", control_shift(Key::S), "Save the scene under another name"),
            LoadObservations => (
                "Load measured hints…",
                None,
                "Replay hints (observations) from a CSV file of round,observer,sender,alpha",
            ),
            CopyLink => {
                ("Copy link", None, "Copy an address that opens this scene in a browser, at this page or round")
            }
            FullPage => ("Full page", None, "Open this with all menus and panels"),
            SetSite => ("Your site's address…", None, "Say where copied links lead"),
            PasteTable => {
                ("Paste a table…", None, "Import cells that you have copied from a spreadsheet, or open a link")
            }
            Quit => ("Quit", control(Key::Q), "Close the window"),
            Undo => ("Undo", control(Key::Z), "Take back the last change"),
            Redo => ("Redo", control_shift(Key::Z), "Make the change again"),
            Delete => ("Delete", key(Key::Delete), "Delete the selected agent, or cut the selected link"),
            Reverse => ("Reverse link", key(Key::R), "Swap the selected link's sender and receiver"),
            Turn => ("Change sides", key(Key::T), "Turn the selected agent into a liar, or turn it honest"),
            Rename => ("Rename", key(Key::F2), "Give the selected agent another name; the run stays the same"),
            InjectLiar => ("Inject a liar", None, "Add a liar, heard by the selected honest agent or else by nobody"),
            Repair => ("Repair", None, "Add the fewest links that restore Assumption 1"),
            Fold => ("Make this the starting network", None, "Fold the edits so far into round 0"),
            Radio => ("Links by radio (robots)", None, "Let links come from places and ranges, for the whole run"),
            DrawRoute => ("Draw a route", None, "Click the corners of a loop for the selected agent to go round"),
            StandStill => ("Stand still", None, "Let the selected agent stay where it is now"),
            PlayPause => ("Play or pause", key(Key::Space), "Run the rounds, or stop them"),
            Step => ("Step", key(Key::ArrowRight), "Go on one round, or one phase while following"),
            Back => ("Back", key(Key::ArrowLeft), "Go back one round, or one phase while following"),
            Restart => ("Restart", key(Key::Home), "Go to round 0; the edits stay"),
            End => ("Go to the end", key(Key::End), "Go to the last round on the plot"),
            Faster => ("Faster", key(Key::ArrowUp), "Double the speed"),
            Slower => ("Slower", key(Key::ArrowDown), "Halve the speed"),
            Pin => ("Pin this run", key(Key::P), "Keep this run with the scene, to compare with and return to"),
            SideBySide => {
                ("Side by side", key(Key::D), "Show the world without your last change beside the world with it")
            }
            EditFromTheStart => {
                ("From round 0", None, "Move your last edits to round 0, to see what they change from the start")
            }
            Rank(Ranked::Links) => {
                ("Best link", key(Key::U), "Find where one new link would help most, over many seeds")
            }
            Rank(Ranked::Cuts) => ("Worst cut", key(Key::K), "Find which cut would hurt most, over many seeds"),
            Use(Tool::Select) => ("Select", key(Key::V), "Move agents, link them, and drag links by their ends"),
            Use(Tool::Link) => ("Link", key(Key::L), "Drag from a sender to a receiver"),
            Use(Tool::Cut) => ("Cut", key(Key::X), "Click a link, or slice across several"),
            Use(Tool::Legitimate) => ("+ Honest", key(Key::A), "Click to add an honest (legitimate) agent"),
            Use(Tool::Malicious) => ("+ Liar", key(Key::M), "Click to add a liar (malicious agent)"),
            FindAgent => {
                ("Find an agent", key(Key::Slash), "Type the start of its name; the keys then work the canvas")
            }
            NextRegion => ("Next region", key(Key::F4), "Take the focus to the next bar or panel"),
            Describe => ("Describe in words", shift(Key::W), "Say what the picture shows, agent by agent"),
            LessMotion => ("Less motion", None, "No travelling dots and no glides; videos keep theirs"),
            NextAgent => ("Select the next agent", key(Key::N), "Go through the agents"),
            PreviousAgent => ("Select the previous agent", key(Key::B), "Go back through the agents"),
            Colour(Colouring::All) => ("What all think", key(Key::Num1), "Colour each agent by the mean opinion of it"),
            Colour(Colouring::BySelected) => {
                ("What one thinks", key(Key::Num2), "Colour each agent by the selected one's opinion of it")
            }
            Colour(Colouring::OfSelected) => {
                ("What each thinks of one", key(Key::Num3), "Show each agent's opinion of the selected one beside it")
            }
            Fit => ("Fit", key(Key::F), "Bring the whole network into view"),
            ZoomIn => ("Zoom in", key(Key::I), "Look closer"),
            ZoomOut => ("Zoom out", key(Key::O), "Look from farther away"),
            Arrange(Layout::Ring) => ("Lay out as a ring", None, "Agents that you placed stay where they are"),
            Arrange(Layout::Force) => ("Lay out by forces", None, "Agents that you placed stay where they are"),
            ReleasePlaced => ("Release placed agents", None, "Let the next layout move every agent"),
            Toggle(Extra::CriticalLinks) => {
                ("Show critical links", key(Key::C), "Mark the links whose loss would break Assumption 1")
            }
            Toggle(Extra::Strips) => ("Show opinion strips", key(Key::S), "Draw each agent's opinions beside it"),
            Toggle(Extra::Details) => {
                ("Show all details", key(Key::Num4), "The full legend, and every figure that a calm picture leaves out")
            }
            Toggle(Extra::Hops) => {
                ("Show hops", None, "In \"What each thinks of one\", mark who hears it and how far the news must go")
            }
            Toggle(Extra::Milestones) => {
                ("Plot the milestones", None, "Mark the rounds from which all is right, or what has no guarantee")
            }
            Toggle(extra) => (extra.label(), None, "Show or hide this"),
            PlotError => ("Plot the error", None, "Plot the mean error and its band, in place of the wrong opinions"),
            Follow => {
                ("Follow an agent", key(Key::W), "Walk through the round in four phases, with one agent's numbers")
            }
            Agree => (
                "Agree on a value",
                key(Key::G),
                "Let the agents use their trust to agree on the mean of their readings",
            ),
            HideTruth => ("Hide the truth", key(Key::H), "Show only what one agent knows, or reveal the rest"),
            SidePanel => ("Side panel", key(Key::F9), "Show or hide the side panel"),
            SwitchTheme => ("Light theme", key(Key::F8), "For projectors and print"),
            Larger => ("Larger interface", control(Key::Plus), "Up to 250%, as far as the window has room"),
            Smaller => ("Smaller interface", control(Key::Minus), "Down to 75%"),
            NormalSize => ("Interface at 100%", control(Key::Num0), "The usual size"),
            Present => ("Present", key(Key::F5), "Full screen, with large text; Esc leaves"),
            Blank => ("Blank the screen", key(Key::Period), "In presenter mode; B does it too"),
            Forward => ("Next", key(Key::PageDown), "The lesson's next step, or else the next round"),
            Backward => ("Previous", key(Key::PageUp), "The lesson's previous step, or else the previous round"),
            Cancel => {
                ("Cancel or leave", key(Key::Escape), "Cancel a gesture, or leave a tool, a view or presenter mode")
            }
            SwapWorlds => ("Edit the other world", shift(Key::D), "Let your edits go to the other of the two worlds"),
            LinkCode => ("QR code", key(Key::Q), "Show the link to this page as a code that the room can scan"),
            Overview => ("All pages", key(Key::Y), "Show all pages, and go to one by a click or its number"),
            Notes => ("Notes", key(Key::J), "Show or hide the lecturer's notes, on the second screen if there is one"),
            SwapScreens => ("Swap the screens", shift(Key::J), "Let the slide and the notes change screens"),
            NextPointer => {
                ("Laser, spotlight, pen", key(Key::Z), "Take the next of these in hand, or put the pen away")
            }
            PointWith(PointerTool::Laser) => {
                ("Laser dot", None, "Point at anything; Z goes through the three, and Esc ends")
            }
            PointWith(PointerTool::Spotlight) => ("Spotlight", None, "Dim all but what is under the pointer"),
            PointWith(PointerTool::Pen) => ("Pen", None, "Draw on this page; Undo takes back a stroke"),
            UndoStroke => ("Undo: Draw", None, "Take back the last stroke of the pen"),
            EraseInk => ("Erase the ink", None, "Take all strokes off this page"),
            AskAgain => ("Ask again", None, "Keep this vote, and count the hands anew after a discussion"),
            ClearAnswers => {
                ("Clear the answers", None, "Forget this lesson's guesses and tallies, for the next student or class")
            }
            LiftSecrets => {
                ("Withhold nothing here", None, "Allow guarantees, bounds, rankings and experiments on this page")
            }
            WasThatLuck => (
                "Was that luck?",
                None,
                "Run this page's scene with many other seeds, and mark the run that was watched",
            ),
            PlayScript => ("Play the script", None, "Play this scene's script in the window"),
            EditScript => {
                ("Edit the script", None, "Cut, move and retime its steps, and add titles, captions and a voice")
            }
            WriteLesson => {
                ("Write a lesson or a puzzle", None, "Make pages of what the canvas shows, a puzzle, or a handout")
            }
            NextScene => ("Next in the course", None, "Open the scene that follows this one"),
            BringBackEdits => ("Bring back my edits", None, "Return to the edits that this lesson has put aside"),
            Record => ("Start or stop recording", key(Key::F6), "Capture what you do as the scene's script"),
            Video => ("Record…", key(Key::F7), "Record what you do, and export a video"),
            Experiments => ("Experiments", key(Key::E), "Many trials at once, and the paper's studies"),
            Help => ("Help", key(Key::F1), "Gestures and shortcuts"),
        };
        Description { label, help, shortcut }
    }

    /// Returns whether this platform has the command at all.
    pub fn is_available(self) -> bool {
        match self {
            Video | Record | EditScript => ABILITIES.can_make_videos,
            PasteTable => ABILITIES.can_read_clipboard,
            SaveAs => ABILITIES.has_folders,
            SetSite => own_site().is_none(),
            Quit => ABILITIES.can_quit,
            _ => true,
        }
    }

    /// Returns a second shortcut for a command on a function key, since a laptop reaches those keys only with Fn.
    pub fn laptop_shortcut(self) -> Option<KeyboardShortcut> {
        let shift = |key| Some(KeyboardShortcut::new(Modifiers::SHIFT, key));
        match self {
            Help => shift(Key::H),
            Rename => shift(Key::N),
            Present => shift(Key::P),
            Record => shift(Key::R),
            Video => shift(Key::V),
            SwitchTheme => shift(Key::L),
            SidePanel => shift(Key::S),
            NextRegion => shift(Key::F),
            _ => None,
        }
    }

    pub fn shortcuts(self) -> impl Iterator<Item = KeyboardShortcut> {
        self.describe().shortcut.into_iter().chain(self.laptop_shortcut())
    }

    /// Returns whether the command's button is either on or off, rather than only pressed.
    pub fn is_switch(self) -> bool {
        matches!(
            self,
            Use(_)
                | Colour(_)
                | Toggle(_)
                | Rank(_)
                | PlotError
                | Agree
                | SideBySide
                | SidePanel
                | SwitchTheme
                | LessMotion
        )
    }

    /// Whether holding its key down does it again and again.
    pub fn repeats(self) -> bool {
        matches!(self, Step | Back | Undo | Redo | ZoomIn | ZoomOut | NextAgent | PreviousAgent)
    }

    /// The command that a key press stands for.
    pub fn for_key(key: Key, modifiers: Modifiers) -> Option<Self> {
        let (key, modifiers) = match key {
            Key::Backspace => (Key::Delete, modifiers),
            Key::Y if modifiers.command => return Some(Redo),
            // On many keyboards these need Shift.
            Key::Equals | Key::Plus => (Key::Plus, Modifiers { shift: false, ..modifiers }),
            Key::Period | Key::Slash | Key::F5 | Key::Num0 | Key::Num1 | Key::Num2 | Key::Num3 | Key::Num4 => {
                (key, Modifiers { shift: false, ..modifiers })
            }
            // With Shift, the arrows keep their meaning where they would otherwise turn pages.
            Key::ArrowRight | Key::ArrowLeft | Key::ArrowUp | Key::ArrowDown => {
                (key, Modifiers { shift: false, ..modifiers })
            }
            _ => (key, modifiers),
        };
        Self::all().find(|command| {
            command.shortcuts().any(|it| it.logical_key == key && modifiers.matches_exact(it.modifiers))
        })
    }
}

/// The keys of a presenter's remote control.
#[derive(Clone, Copy)]
pub struct Clicker {
    /// Whether a script is open, whose pages the arrows then turn.
    pub has_pages: bool,
}

impl Clicker {
    /// What a key stands for, where that differs from [`Command::for_key`].
    pub fn command_for(self, key: Key, modifiers: Modifiers) -> Option<Command> {
        match key {
            Key::B if modifiers.is_none() || modifiers.shift_only() => Some(Blank),
            Key::ArrowRight | Key::ArrowDown if self.has_pages && modifiers.is_none() => Some(Forward),
            Key::ArrowLeft | Key::ArrowUp if self.has_pages && modifiers.is_none() => Some(Backward),
            _ => None,
        }
    }
}
