//! Work in the background that can be watched and cancelled, and a job's report as it fills.

use crate::pool;
use bearings::jobs::Job;
use futures::future::{AbortHandle, abortable};
use leptos::{prelude::*, task::spawn_local};
use std::{sync::Arc, time::Duration};

/// How long outputs gather before the views and the progress bar hear of them. The wait grows from the
/// first to the last, so that results start at once and drawing then leaves the cores to the workers.
const REDRAW: [Duration; 2] = [Duration::from_millis(30), Duration::from_secs(1)];

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Idle,
    /// The total is 0 where it is not known.
    Busy {
        done: usize,
        total: usize,
    },
    Cancelled,
    Failed(String),
}

/// One piece of work at a time: starting the next cancels the last.
#[derive(Clone, Copy)]
pub struct Work {
    pub status: RwSignal<Status>,
    /// Whether a worker died, and was replaced, during this work.
    pub lost_worker: RwSignal<bool>,
    /// Its readers hear of the start and the end, and not of each step.
    busy: Memo<bool>,
    abort: StoredValue<Option<AbortHandle>>,
}

impl Work {
    pub fn new() -> Self {
        let status = RwSignal::new(Status::Idle);
        Self {
            status,
            busy: Memo::new(move |_| matches!(*status.read(), Status::Busy { .. })),
            lost_worker: RwSignal::new(false),
            abort: StoredValue::new(None),
        }
    }

    pub fn is_busy(self) -> bool {
        self.busy.get()
    }

    pub fn start(self, total: usize, work: impl Future<Output = Result<(), String>> + 'static) {
        let (work, abort) = abortable(work);
        self.abort
            .update_value(|current| current.replace(abort).iter().for_each(AbortHandle::abort));
        self.status.set(Status::Busy { done: 0, total });
        self.lost_worker.set(false);
        spawn_local(async move {
            if let Ok(outcome) = work.await {
                self.status
                    .set(outcome.map_or_else(Status::Failed, |()| Status::Idle));
            }
        });
    }

    pub fn cancel(self) {
        self.abort
            .with_value(|current| current.iter().for_each(AbortHandle::abort));
        self.status.set(Status::Cancelled);
    }

    pub fn on_death(self) -> impl Fn() {
        move || self.lost_worker.set(true)
    }
}

/// A job in the worker pool, with its report so far.
pub struct Run<J: Job> {
    pub work: Work,
    pub result: RwSignal<Option<(Arc<J>, J::Report)>>,
    /// Whether the views are yet to hear of some outputs.
    due: StoredValue<bool>,
    wait: StoredValue<Duration>,
}

impl<J: Job> Clone for Run<J> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<J: Job> Copy for Run<J> {}

impl<J: Job> Run<J> {
    pub fn new() -> Self {
        Self {
            work: Work::new(),
            result: RwSignal::new(None),
            due: StoredValue::new(false),
            wait: StoredValue::new(REDRAW[0]),
        }
    }

    pub fn start(self, job: Arc<J>) {
        self.result.set(Some((job.clone(), job.empty_report())));
        // Outputs may come far faster than figures can be drawn, so the views hear of them now and then.
        let (due, wait) = (self.due, self.wait);
        wait.set_value(REDRAW[0]);
        let absorb = move |output| {
            if due
                .try_update_value(|due| !std::mem::replace(due, true))
                .unwrap_or(false)
            {
                set_timeout(
                    move || {
                        if due.try_update_value(std::mem::take) == Some(true) {
                            self.result.notify();
                            self.work.status.notify();
                        }
                    },
                    wait.get_value(),
                );
                wait.update_value(|wait| *wait = REDRAW[1].min(*wait * 4));
            }
            self.result.try_update_untracked(|result| {
                result
                    .as_mut()
                    .map(|(job, report)| job.absorb(report, output))
                    .unwrap_or_default()
            });
            self.work.status.update_untracked(|status| {
                if let Status::Busy { done, .. } = status {
                    *done += 1;
                }
            });
        };
        self.work.start(job.tasks(), async move {
            let mut job = job;
            loop {
                let outcome = pool::run(&*job, absorb, self.work.on_death()).await;
                due.try_set_value(false);
                self.result.notify();
                outcome?;
                let Some(sequel) = untrack(|| self.with(|job, report| job.sequel(report))) else {
                    return Ok(());
                };
                job = Arc::new(sequel);
                self.result.set(Some((job.clone(), job.empty_report())));
                self.work.status.set(Status::Busy {
                    done: 0,
                    total: job.tasks(),
                });
            }
        });
    }

    /// Stops the work and forgets its report.
    pub fn clear(self) {
        self.work.cancel();
        self.work.status.set(Status::Idle);
        self.result.set(None);
    }

    pub fn restart(self) {
        let job = self
            .result
            .with_untracked(|result| result.as_ref().map(|(job, _)| job.clone()));
        job.into_iter().for_each(|job| self.start(job));
    }

    /// Reads the job and its report, if there is one, and tracks them.
    pub fn with<T>(self, read: impl FnOnce(&Arc<J>, &J::Report) -> Option<T>) -> Option<T> {
        self.result
            .with(|result| result.as_ref().and_then(|(job, report)| read(job, report)))
    }
}
