//! The state of a screen that analyses files: what is open, the settings, and the running job.
//!
//! Files that cannot be analysed never displace those that can. They wait as the `latest`, with
//! their review, while the results of the `shown` ones stay.

use crate::protocol::{NamedFile, Request};
use crate::work::{Run, Status, Work};
use crate::{files, pool};
use bearings::data::SEED;
use bearings::io::Choices;
use bearings::jobs::{Input, Openable, Opened, Recipe, Study};
use bearings::simulate::Example;
use leptos::prelude::*;
use std::sync::Arc;

pub struct Loaded<T> {
    pub files: Vec<NamedFile>,
    pub opened: Opened<T>,
    /// What was planted, if these are an example's files.
    pub truth: Option<Vec<(String, String)>>,
}

pub type Slot<T> = RwSignal<Option<Arc<Loaded<T>>>>;

pub struct Bench<J: Study> {
    pub latest: Slot<J::Data>,
    pub shown: Slot<J::Data>,
    /// Why the latest files cannot be analysed with these settings.
    pub refusal: RwSignal<Option<String>>,
    /// How the files differ from those of a recipe that came with them.
    pub mismatch: RwSignal<Option<String>>,
    pub settings: RwSignal<J::Settings>,
    pub seed: RwSignal<u32>,
    /// The name of the example that was opened last.
    pub example: RwSignal<&'static str>,
    pub opening: Work,
    pub run: Run<J>,
}

impl<J: Study> Clone for Bench<J> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<J: Study> Copy for Bench<J> {}

impl<J: Study> Bench<J> {
    pub fn new() -> Self {
        let bench = Self {
            latest: RwSignal::new(None),
            shown: RwSignal::new(None),
            refusal: RwSignal::new(None),
            mismatch: RwSignal::new(None),
            settings: RwSignal::new(J::Settings::default()),
            seed: RwSignal::new(SEED.default as u32),
            example: RwSignal::new(J::Data::EXAMPLES.first().map_or("", |example| example.0)),
            opening: Work::new(),
            run: Run::new(),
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
                self.shown.set(self.latest.get_untracked());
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
            let finished = self.run.result.read_untracked();
            let job = match finished
                .as_ref()
                .filter(|_| self.run.work.status.get_untracked() == Status::Idle)
            {
                Some((earlier, report)) => job.continuing(earlier, report),
                None => job,
            };
            drop(finished);
            self.run.start(Arc::new(job));
        }
    }

    /// Opens the example unless something is open or opening.
    pub fn start_with_example(self) {
        if untrack(|| self.latest.read().is_none() && !self.opening.is_busy()) {
            self.open_example();
        }
    }

    pub fn open_example(self) {
        self.opening.start(0, async move {
            let example = self.example_files().await?;
            let files = example
                .files
                .iter()
                .map(|(name, bytes)| files::from_bytes(name, bytes))
                .collect::<Result<_, _>>()?;
            self.load(files, Choices::new(), Some(example.truth))
                .await
                .map(drop)
        });
    }

    pub fn choose_example(self, name: &str) {
        if let Some(&(name, _)) = J::Data::EXAMPLES.iter().find(|example| example.0 == name) {
            self.example.set(name);
            self.open_example();
        }
    }

    /// The example's files. Browsers block many downloads at once, so more than a few come as one archive.
    pub async fn example_download(self) -> Result<Vec<NamedFile>, String> {
        let (Example { files, .. }, name) =
            (self.example_files().await?, self.example.get_untracked());
        let files = files
            .iter()
            .map(|(name, bytes)| files::from_bytes(name, bytes))
            .collect::<Result<Vec<_>, _>>()?;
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

    async fn example_files(self) -> Result<Example, String> {
        pool::ask(
            &Request::Example {
                name: self.example.get_untracked().into(),
            },
            self.opening.on_death(),
        )
        .await
    }

    /// Opens new files. A recipe among them gives the settings; alone, it applies to the open files.
    pub fn open(self, given: Vec<NamedFile>) {
        self.opening.start(0, async move {
            let (recipe, mut files) = files::take_recipe(given).await?;
            let Some(recipe) = recipe else {
                return self.load(files, Choices::new(), None).await.map(drop);
            };
            let settings = J::settings_in(&recipe.analysis)
                .ok_or("This recipe belongs to another screen. Open it there.")?;
            let mut truth = None;
            if let Some(latest) = self.latest.get_untracked().filter(|_| files.is_empty()) {
                (files, truth) = (latest.files.clone(), latest.truth.clone());
            }
            let loaded = self.load(files, recipe.import.clone(), truth).await?;
            self.settings.set(settings.clone());
            self.seed.set(recipe.seed);
            self.mismatch.set(mismatch(&recipe, &loaded.opened.inputs));
            Ok(())
        });
    }

    /// Opens more files together with the latest ones.
    pub fn add(self, more: Vec<NamedFile>) {
        let mut files = self
            .latest
            .get_untracked()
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
        let mut choices = latest.opened.choices.clone();
        change(&mut choices);
        self.opening.start(0, async move {
            self.load(latest.files.clone(), choices, latest.truth.clone())
                .await
                .map(drop)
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
        let warnings = warnings.into_iter().flatten();
        warnings
            .filter(|warning| !from_import.contains(warning))
            .collect()
    }

    /// What was planted in a cell or region of the example on show.
    pub fn truth(self, name: &str) -> Option<String> {
        let shown = self.shown.get()?;
        shown
            .truth
            .as_ref()?
            .iter()
            .find(|(whose, _)| whose == name)
            .map(|(_, planted)| planted.clone())
    }

    async fn load(
        self,
        files: Vec<NamedFile>,
        choices: Choices,
        truth: Option<Vec<(String, String)>>,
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
