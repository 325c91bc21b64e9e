//! Whose file it is and of which run, from BIDS names or plainer ones such as `subject2/bold_run03.nii`.

use crate::io::{names, read::nifti::split_name};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entities {
    pub subject: Option<String>,
    session: Option<String>,
    task: Option<String>,
    run: Option<u64>,
    /// The rest of the name, which the files of one series share.
    pub kind: String,
}

impl Entities {
    /// With `bare_numbers`, a number that ends the name is a run's.
    pub fn of(path: &str, bare_numbers: bool) -> Self {
        let stem = split_name(path).map_or_else(
            || [names::folder(path), names::stem(path)].concat(),
            |(stem, _)| stem.to_owned(),
        );
        let (mut this, mut kind) = (Self::default(), Vec::new());
        for (in_name, part) in names::folder(&stem)
            .split('/')
            .map(|folder| (false, folder))
            .chain([(true, names::base(&stem))])
        {
            let mut tokens = part.split(['_', ' ', '.']).peekable();
            while let Some(token) = tokens.next() {
                let (key, value) = token.split_once('-').unwrap_or_else(|| {
                    token.split_at(
                        token
                            .find(|c: char| c.is_ascii_digit())
                            .unwrap_or(token.len()),
                    )
                });
                let key = key.to_lowercase();
                let is_key = names::is_among(&key, "sub subj subject ses run");
                let value = if is_key && value.is_empty() {
                    tokens
                        .next_if(|next| next.parse::<u64>().is_ok())
                        .unwrap_or_default()
                } else {
                    value
                };
                match key.as_str() {
                    "sub" | "subj" | "subject" if !value.is_empty() => {
                        this.subject = Some(format!("sub-{value}"))
                    }
                    "ses" if !value.is_empty() => this.session = Some(value.to_owned()),
                    "run" if value.parse::<u64>().is_ok() => this.run = value.parse().ok(),
                    _ => {
                        this.task = this
                            .task
                            .or((key == "task" && token.contains('-')).then(|| value.to_owned()));
                        kind.extend(in_name.then_some(token));
                    }
                }
            }
        }
        this.kind = kind.join("_");
        let plain = this.kind.trim_end_matches(|c: char| c.is_ascii_digit());
        if bare_numbers && let Ok(run) = this.kind[plain.len()..].parse() {
            (this.run, this.kind) = (Some(run), plain.trim_end_matches(['_', '-']).to_owned());
        }
        this
    }

    pub fn has_run(&self) -> bool {
        self.run.is_some()
    }

    /// The same, for a run that a table names within itself.
    pub fn with_run(&self, name: &str) -> Self {
        Self {
            run: name.parse().ok(),
            ..self.clone()
        }
    }

    pub fn run_name(&self) -> String {
        let run = self.run.unwrap_or(1);
        self.session
            .as_ref()
            .map_or(run.to_string(), |session| format!("{session}/{run}"))
    }

    /// How many entities it shares with a series. `None` if it names one that differs.
    pub fn fit(&self, series: &Self) -> Option<usize> {
        fn agree<T: PartialEq>(own: &Option<T>, other: &Option<T>) -> Option<usize> {
            own.as_ref()
                .zip(other.as_ref())
                .map_or(Some(0), |(own, other)| (own == other).then_some(1))
        }
        Some(
            agree(&self.subject, &series.subject)?
                + agree(&self.session, &series.session)?
                + agree(&self.task, &series.task)?
                + agree(&self.run, &series.run)?,
        )
    }
}
