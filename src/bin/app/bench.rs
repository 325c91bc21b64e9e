//! The state of a screen that analyses files: what is open, the settings, and the running job.
//!
//! Files that cannot be analysed never displace those that can. They wait as the `latest`, with
//! their review, while the results of the `shown` ones stay. Nor does an example displace the user's own.

use crate::knob::{Knob, set_if_new};
use crate::protocol::{NamedFile, Request};
use crate::work::{Run, Status, Work};
use crate::{files, pool};
use bearings::data::{Invalid, SEED};
use bearings::io::Choices;
use bearings::jobs::{Input, Openable, Opened, Recipe, Study};
use bearings::simulate::Example;
use leptos::prelude::*;
use std::sync::Arc;

/// The user's files, and what they stated about them.
#[derive(Clone, Default, PartialEq)]
pub struct Own {
    pub files: Vec<NamedFile>,
    pub choices: Choices,
}

/// Where a bench's data come from, whatever their kind.
#[derive(Clone, Copy)]
pub struct Origin {
    pub kind: &'static str,
    /// The last of the user's files that could be analysed.
    pub own: RwSignal<Option<Arc<Own>>>,
    /// The example that is shown in their place. Without either, it is the first.
    pub example: RwSignal<Option<String>>,
}

#[derive(Clone, PartialEq)]
enum Wanted {
    Example(String),
    Own(Arc<Own>),
    /// Simulated elsewhere in the page.
    Passing,
}

pub struct Loaded<T> {
    pub files: Vec<NamedFile>,
    pub opened: Opened<T>,
    /// What was planted, if the files are simulated.
    pub truth: Option<Vec<(String, String)>>,
    whose: Wanted,
}

pub type Slot<T> = RwSignal<Option<Arc<Loaded<T>>>>;

pub struct Bench<J: Study> {
    pub origin: Origin,
    pub latest: Slot<J::Data>,
    pub shown: Slot<J::Data>,
    /// Why the latest files cannot be analysed with these settings.
    pub refusal: RwSignal<Option<String>>,
    /// How the files differ from those of a recipe that came with them.
    pub mismatch: RwSignal<Option<String>>,
    pub settings: RwSignal<J::Settings>,
    pub seed: RwSignal<u32>,
    pub opening: Work,
    pub run: Run<J>,
    /// What the origin asked for when it was last heeded.
    heeded: StoredValue<Option<Wanted>>,
    new_data: Trigger,
}

impl<J: Study> Clone for Bench<J> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<J: Study> Copy for Bench<J> {}

fn blobs(example: &Example) -> Result<Vec<NamedFile>, String> {
    example
        .files
        .iter()
        .map(|(name, bytes)| files::from_bytes(name, bytes))
        .collect()
}

impl<J: Study> Bench<J> {
    pub fn new() -> Self {
        let bench = Self {
            origin: Origin {
                kind: J::Data::NAME,
                own: RwSignal::new(None),
                example: RwSignal::new(None),
            },
            latest: RwSignal::new(None),
            shown: RwSignal::new(None),
            refusal: RwSignal::new(None),
            mismatch: RwSignal::new(None),
            settings: RwSignal::new(J::Settings::default()),
            seed: RwSignal::new(SEED.default as u32),
            opening: Work::new(),
            run: Run::new(),
            heeded: StoredValue::new(None),
            new_data: Trigger::new(),
        };
        Effect::watch(
            move || {
                (
                    bench.latest.track(),
                    bench.settings.track(),
                    bench.seed.track(),
                )
            },
            move |_, _, _| bench.refresh(),
            false,
        );
        bench
    }

    /// The example, the settings and the seed. Names that come from the user's data stay out of links.
    pub fn knobs(self) -> Vec<Knob> {
        let settings = move |public: bool| {
            if public && matches!(self.wanted(), Wanted::Own(_)) {
                J::nameless(&self.settings.read())
            } else {
                self.settings.get()
            }
        };
        let is_known = |name: &Option<String>| {
            name.iter()
                .all(|name| J::Data::EXAMPLES.iter().any(|example| example.0 == name))
                .then_some(())
                .ok_or_else(|| Invalid("It names an unknown example.".into()))
        };
        vec![
            Knob::checked("example", self.origin.example, is_known),
            Knob::new(
                "",
                settings,
                move |settings| set_if_new(self.settings, settings),
                J::check,
            ),
            Knob::of("seed", self.seed),
        ]
    }

    /// Calls `reset` whenever the user brings other data.
    pub fn on_new_data(self, reset: impl Fn() + 'static) {
        Effect::watch(move || self.new_data.track(), move |_, _, _| reset(), false);
    }

    fn wanted(self) -> Wanted {
        match (self.origin.example.get(), self.origin.own.get()) {
            (None, Some(own)) => Wanted::Own(own),
            (example, _) => Wanted::Example(
                example.unwrap_or(J::Data::EXAMPLES.first().map_or("", |first| first.0).into()),
            ),
        }
    }

    /// Opens whatever the origin asks for, for as long as the calling view lives.
    pub fn follow_origin(self) {
        Effect::new(move || {
            let wanted = self.wanted();
            if self.heed(wanted.clone()) {
                self.opening.start(0, self.fetch(wanted, false));
            }
        });
    }

    /// Gives whether it is news.
    fn heed(self, wanted: Wanted) -> bool {
        self.heeded
            .try_update_value(|heeded| heeded.replace(wanted.clone()) != Some(wanted))
            .unwrap_or(false)
    }

    /// `afresh` gives an example its own settings.
    async fn fetch(self, wanted: Wanted, afresh: bool) -> Result<(), String> {
        let (own, truth, recipe) = match &wanted {
            Wanted::Own(own) => (Own::clone(own), None, None),
            Wanted::Example(name) if !name.is_empty() => {
                let example = self.example(name).await?;
                let (recipe, files) = files::take_recipe(blobs(&example)?).await?;
                (
                    Own {
                        files,
                        ..Own::default()
                    },
                    Some(example.truth),
                    recipe,
                )
            }
            _ => Default::default(),
        };
        self.load(own, truth, wanted).await?;
        if afresh {
            self.suit_settings(recipe.as_ref());
        }
        Ok(())
    }

    /// Takes a recipe's settings, or else drops those that spoke of other data.
    fn suit_settings(self, recipe: Option<&Recipe>) {
        let given = recipe
            .and_then(|recipe| J::settings_in(&recipe.analysis))
            .cloned();
        set_if_new(
            self.settings,
            given.unwrap_or_else(|| J::for_other_data(&self.settings.read_untracked())),
        );
        recipe
            .iter()
            .for_each(|recipe| set_if_new(self.seed, recipe.seed));
        self.new_data.notify();
    }

    /// Analyses the latest files if they allow it, and else keeps the shown ones up to date.
    fn refresh(self) {
        let (settings, seed) = (self.settings.get_untracked(), self.seed.get_untracked());
        let job_on = |slot: Slot<J::Data>| {
            slot.get_untracked()
                .map(|loaded| J::new(&loaded.opened, &settings, seed))
        };
        let latest = job_on(self.latest);
        self.refusal.set(
            latest
                .as_ref()
                .and_then(|job| job.as_ref().err())
                .map(|reason| reason.0.clone()),
        );
        let job = match latest {
            Some(Ok(job)) => {
                self.show_latest();
                job
            }
            _ => match job_on(self.shown) {
                Some(Ok(job)) => job,
                _ => return,
            },
        };
        if untrack(|| {
            self.run
                .with(|running, _| Some(running.recipe() == job.recipe()))
        }) != Some(true)
        {
            let job = match self
                .run
                .result
                .read_untracked()
                .as_ref()
                .filter(|_| self.run.work.status.get_untracked() == Status::Idle)
            {
                Some((earlier, report)) => job.continuing(earlier, report),
                None => job,
            };
            self.run.start(Arc::new(job));
        }
    }

    fn show_latest(self) {
        let latest = self.latest.get_untracked();
        if latest.as_ref().map(Arc::as_ptr) == self.shown.get_untracked().as_ref().map(Arc::as_ptr)
        {
            return;
        }
        if let Some(Wanted::Own(own)) = latest.as_ref().map(|latest| &latest.whose) {
            set_if_new(
                self.origin.own,
                Some(own.clone()).filter(|own| !own.files.is_empty()),
            );
            set_if_new(self.origin.example, None);
            self.heed(untrack(|| self.wanted()));
        }
        self.shown.set(latest);
    }

    /// Shows an example with its own settings, or for `None` the user's files again.
    pub fn choose_example(self, name: Option<String>) {
        self.origin.example.set(name);
        let wanted = untrack(|| self.wanted());
        self.heed(wanted.clone());
        self.opening.start(0, self.fetch(wanted, true));
    }

    /// The name of the example on show.
    pub fn example_shown(self) -> Option<String> {
        self.shown.get().and_then(|shown| {
            if let Wanted::Example(name) = &shown.whose {
                Some(name.clone())
            } else {
                None
            }
        })
    }

    async fn example(self, name: &str) -> Result<Example, String> {
        pool::ask(
            &Request::Example { name: name.into() },
            self.opening.on_death(),
        )
        .await
    }

    /// An example's files. Browsers block many downloads at once, so more than a few come as one archive.
    pub async fn example_download(self) -> Result<Vec<NamedFile>, String> {
        let name = untrack(|| self.example_shown())
            .unwrap_or(J::Data::EXAMPLES.first().map_or("", |first| first.0).into());
        let files = blobs(&self.example(&name).await?)?;
        if files.len() <= 3 {
            return Ok(files);
        }
        let archive: serde_bytes::ByteBuf =
            pool::ask(&Request::Zip { files }, self.opening.on_death()).await?;
        Ok(vec![files::from_bytes(
            &format!("{name}-example.zip"),
            &archive,
        )?])
    }

    /// Starts work of the user's own, which the screen must not override as it appears.
    fn begin(self, work: impl Future<Output = Result<(), String>> + 'static) {
        self.heed(untrack(|| self.wanted()));
        self.opening.start(0, work);
    }

    pub fn open_simulated<const N: usize>(
        self,
        simulated: Example,
        choices: [(&'static str, String); N],
    ) {
        self.begin(async move {
            let own = Own {
                files: blobs(&simulated)?,
                choices: choices.map(|(key, value)| (key.to_owned(), value)).into(),
            };
            self.load(own, Some(simulated.truth), Wanted::Passing)
                .await
                .map(|_| self.suit_settings(None))
        });
    }

    /// Opens new files. A recipe among them gives the settings; alone, it applies to the open files.
    pub fn open(self, given: Vec<NamedFile>) {
        self.begin(async move {
            let (recipe, files) = files::take_recipe(given).await?;
            let choices = recipe
                .as_ref()
                .map(|recipe| recipe.import.clone())
                .unwrap_or_default();
            let loaded = match self
                .latest
                .get_untracked()
                .filter(|_| recipe.is_some() && files.is_empty())
            {
                Some(latest) => self.reload(&latest, choices).await?,
                None => self.load_own(Own { files, choices }).await?,
            };
            // Files that are refused leave the settings to those on show.
            if recipe.is_some() || loaded.opened.usable().is_ok() {
                self.suit_settings(recipe.as_ref());
            }
            self.mismatch
                .set(recipe.and_then(|recipe| mismatch(&recipe, &loaded.opened.inputs)));
            Ok(())
        });
    }

    /// Opens more files together with the latest ones, unless those are simulated.
    pub fn add(self, more: Vec<NamedFile>) {
        let mut files = self
            .latest
            .get_untracked()
            .filter(|latest| latest.truth.is_none())
            .map(|latest| latest.files.clone())
            .unwrap_or_default();
        files.retain(|file| more.iter().all(|new| new.name != file.name));
        self.open([files, more].concat());
    }

    /// Opens the latest files again with changed choices.
    pub fn choose(self, change: impl FnOnce(&mut Choices)) {
        let Some(latest) = self.latest.get_untracked() else {
            return;
        };
        let (mut choices, was_refused) = (
            latest.opened.choices.clone(),
            latest.opened.usable().is_err(),
        );
        change(&mut choices);
        self.begin(async move {
            self.reload(&latest, choices).await.map(|loaded| {
                if was_refused && loaded.opened.usable().is_ok() {
                    self.suit_settings(None)
                }
            })
        });
    }

    /// Forgets the latest files in favour of those on show, with the settings that worked for them.
    pub fn go_back(self) {
        let working = untrack(|| {
            self.run
                .with(|job, _| J::settings_in(&job.recipe().analysis).cloned())
        });
        working
            .into_iter()
            .for_each(|settings| self.settings.set(settings));
        self.latest.set(self.shown.get_untracked());
    }

    /// A report's warnings without those of the import, which the review panel shows.
    pub fn beyond_import(self, warnings: Option<Vec<String>>) -> Vec<String> {
        let from_import = self
            .shown
            .get()
            .map(|shown| shown.opened.warnings())
            .unwrap_or_default();
        warnings
            .into_iter()
            .flatten()
            .filter(|warning| !from_import.contains(warning))
            .collect()
    }

    /// What was planted in a cell or region of the example on show.
    pub fn truth(self, name: &str) -> Option<String> {
        self.shown
            .get()?
            .truth
            .as_ref()?
            .iter()
            .find(|(whose, _)| whose == name)
            .map(|(_, planted)| planted.clone())
    }

    /// All that was planted, as a sentence. Empty for the user's files.
    pub fn planted(self) -> String {
        let each: Vec<String> = self
            .shown
            .get()
            .and_then(|shown| shown.truth.clone())
            .into_iter()
            .flatten()
            .map(|(whose, planted)| format!("{whose}, {planted}"))
            .collect();
        if each.is_empty() {
            String::new()
        } else {
            format!("Planted: {}.", each.join("; "))
        }
    }

    async fn reload(
        self,
        earlier: &Loaded<J::Data>,
        choices: Choices,
    ) -> Result<Arc<Loaded<J::Data>>, String> {
        let own = Own {
            files: earlier.files.clone(),
            choices,
        };
        if matches!(earlier.whose, Wanted::Own(_)) {
            self.load_own(own).await
        } else {
            self.load(own, earlier.truth.clone(), earlier.whose.clone())
                .await
        }
    }

    async fn load_own(self, own: Own) -> Result<Arc<Loaded<J::Data>>, String> {
        self.load(own.clone(), None, Wanted::Own(Arc::new(own)))
            .await
    }

    async fn load(
        self,
        Own { files, choices }: Own,
        truth: Option<Vec<(String, String)>>,
        whose: Wanted,
    ) -> Result<Arc<Loaded<J::Data>>, String> {
        let request = Request::Open {
            kind: J::Data::NAME.into(),
            files: files.clone(),
            choices,
        };
        let loaded = Arc::new(Loaded {
            opened: pool::ask(&request, self.opening.on_death()).await?,
            files,
            truth,
            whose,
        });
        self.mismatch.set(None);
        self.latest.set(Some(loaded.clone()));
        Ok(loaded)
    }
}

fn mismatch(recipe: &Recipe, inputs: &[Input]) -> Option<String> {
    let absent = recipe
        .inputs
        .iter()
        .filter(|wanted| !inputs.iter().any(|input| wanted.matches(input)));
    let names: Vec<&str> = absent.map(Input::file_name).collect();
    (!names.is_empty()).then(|| format!("The recipe's settings apply, but it was made with other files. Missing or changed: {}.", names.join(", ")))
}
