//! The screens with their state, which outlasts a visit to another, and which of them is on show.

use crate::bench::{Bench, Origin};
use crate::knob::{Knob, set_if_new};
use crate::screens::{arena, cells, lab, lessons, report, ring, scans, task, voxels};
use bearings::jobs::{decode::DecodeJob, ring_answers::RingAnswersJob};
use bearings::share::Link;
use leptos::prelude::*;

/// Each route with its name. One with a slash lies under a tab, and the first is the home page.
pub const ROUTES: [(&str, &str); 9] = [
    ("arena", "Arena"),
    ("ring", "Ring"),
    ("ring/lab", "Laboratory"),
    ("ring/task", "Task for people"),
    ("cells", "Cells"),
    ("voxels", "Voxels"),
    ("voxels/scans", "Time series"),
    ("lessons", "Lessons"),
    ("report", "Report"),
];

#[derive(Clone, Copy)]
pub struct Places {
    pub route: RwSignal<&'static str>,
    /// The controls that the link hides, and whether type is large.
    pub hidden: RwSignal<Vec<String>>,
    pub presenting: RwSignal<bool>,
    /// The controls that a lesson's step hides.
    pub by_lesson: RwSignal<Vec<String>>,
    /// What went wrong with a link, a project or the device's storage.
    pub trouble: RwSignal<Option<String>>,
    pub arena: arena::State,
    pub ring: ring::State,
    pub lab: lab::State,
    pub answers: Bench<RingAnswersJob>,
    pub cells: cells::State,
    pub voxels: Bench<DecodeJob>,
    pub scans: scans::State,
    pub lessons: lessons::State,
    pub report: report::State,
    /// For each route.
    knobs: StoredValue<[Vec<Knob>; ROUTES.len()]>,
}

impl Places {
    pub fn provide() -> Self {
        let (arena, ring, lab, answers, cells) = (
            arena::State::new(),
            ring::State::new(),
            lab::State::new(),
            Bench::new(),
            cells::State::new(),
        );
        let (voxels, scans, lessons) = (Bench::new(), scans::State::new(), lessons::State::new());
        let knobs = StoredValue::new([
            arena.knobs(),
            ring.knobs(),
            lab.knobs(),
            answers.knobs(),
            cells.knobs(),
            voxels.knobs(),
            scans.knobs(),
            lessons.knobs(),
            Vec::new(),
        ]);
        let (route, hidden, presenting, trouble) = (
            RwSignal::new(ROUTES[0].0),
            RwSignal::default(),
            RwSignal::new(false),
            RwSignal::new(None),
        );
        let this = Self {
            route,
            hidden,
            presenting,
            by_lesson: RwSignal::default(),
            trouble,
            arena,
            ring,
            lab,
            answers,
            cells,
            voxels,
            scans,
            lessons,
            report: RwSignal::new(None),
            knobs,
        };
        provide_context(this);
        this
    }

    /// Where each kind of the user's files is held, after the route of its screen.
    pub fn origins(self) -> Vec<(&'static str, Origin)> {
        let others = [
            ("ring/task", self.answers.origin),
            ("cells", self.cells.bench.origin),
            ("voxels", self.voxels.origin),
            ("voxels/scans", self.scans.bench.origin),
        ];
        self.lab
            .origins()
            .map(|origin| ("ring/lab", origin))
            .into_iter()
            .chain(others)
            .collect()
    }

    fn place(route: &str) -> Option<usize> {
        ROUTES
            .iter()
            .position(|(own, _)| *own == route)
            .or(route.is_empty().then_some(0))
    }

    /// A screen as it is now. A `public` link holds nothing of the user's data, and says how it is shown.
    pub fn link(self, route: &str, public: bool) -> Link {
        let settings = self
            .knobs
            .with_value(|knobs| {
                Self::place(route).map(|place| Knob::read_all(&knobs[place], public))
            })
            .unwrap_or_default();
        let shown = if public {
            Link {
                hidden: self.hidden.get(),
                presenting: self.presenting.get(),
                ..Link::default()
            }
        } else {
            Link::default()
        };
        Link {
            route: route.to_owned(),
            settings,
            ..shown
        }
    }

    /// Gives a screen a link's settings, without showing it.
    pub fn set(self, link: &Link) -> Result<&'static str, String> {
        let place = Self::place(&link.route)
            .ok_or_else(|| format!("There is no screen \"{}\".", link.route))?;
        self.knobs
            .with_value(|knobs| Knob::set_all(&knobs[place], link.settings.clone()))?;
        Ok(ROUTES[place].0)
    }

    /// Shows what an address says. A damaged one opens its screen's defaults.
    pub fn follow(self, address: &str) {
        let followed = Link::parse(address)
            .map_err(|reason| reason.0)
            .and_then(|link| Ok((self.set(&link)?, link)));
        self.trouble.set(
            followed
                .as_ref()
                .err()
                .map(|why| format!("This link is damaged, so the defaults are shown. {why}")),
        );
        let (route, link) = followed.unwrap_or_else(|_| {
            (
                self.set(&Link::bare(address)).unwrap_or(ROUTES[0].0),
                Link::default(),
            )
        });
        set_if_new(self.hidden, link.hidden);
        set_if_new(self.presenting, link.presenting);
        set_if_new(self.route, route);
    }

    /// Whether the link or the lesson hides a control.
    pub fn hides(key: impl Into<String>) -> impl Fn() -> bool + Clone + Send + 'static {
        let (this, key) = (expect_context::<Self>(), key.into());
        move || this.hidden.read().contains(&key) || this.by_lesson.read().contains(&key)
    }

    pub fn screen(self, route: &str) -> AnyView {
        match route {
            "ring" => view! { <ring::Screen state=self.ring /> }.into_any(),
            "ring/lab" => view! { <lab::Screen state=self.lab /> }.into_any(),
            "ring/task" => view! { <task::Screen bench=self.answers /> }.into_any(),
            "cells" => view! { <cells::Screen state=self.cells /> }.into_any(),
            "voxels" => view! { <voxels::Screen bench=self.voxels /> }.into_any(),
            "voxels/scans" => view! { <scans::Screen state=self.scans /> }.into_any(),
            "lessons" => view! { <lessons::Screen state=self.lessons /> }.into_any(),
            "report" => view! { <report::Screen state=self.report /> }.into_any(),
            _ => view! { <arena::Screen state=self.arena /> }.into_any(),
        }
    }
}
