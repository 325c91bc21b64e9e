//! One participant's maps in slices and, for the encoding model, the chosen voxel's steps.

use super::State;
use crate::widgets::{DataTable, ExhibitView, Fold, Picker, Plot, hold};
use crate::{files, save};
use crate::{pool, protocol::Request, work::Work};
use bearings::figures::Point;
use bearings::figures::scans::{self as figures, Map, Slice};
use bearings::jobs::scans::Subject;
use bearings::voxels::encoding::WIDTHS_DEG;
use leptos::prelude::*;

#[component]
pub fn Viewer(state: State) -> impl IntoView {
    let run = state.bench.run;
    let index = Memo::new(move |_| {
        run.with(|_, report| Some(state.subject.get().min(report.subjects.len() - 1)))
            .unwrap_or(0)
    });
    // Permutations keep coming in, and change no map.
    let stage = Memo::new(move |_| {
        let results = |subject: &Subject| {
            subject
                .sets
                .iter()
                .filter(|set| set.classified.is_some() || set.tuning.is_some())
                .count()
                + usize::from(subject.glm.is_some())
        };
        run.with(|_, report| {
            Some((
                report.recipe.clone(),
                index.get(),
                results(&report.subjects[index.get()]),
            ))
        })
    });
    let held = Memo::new_owning(move |_| {
        let subject = stage.get().and_then(|(_, index, _)| {
            untrack(|| run.with(|_, report| report.subjects.get(index).cloned()))
        });
        (
            subject.map(|subject| (figures::maps(&subject), subject)),
            true,
        )
    });
    let with = move |read: &dyn Fn(&Subject, &Map) -> Option<usize>| {
        held.with(|held| {
            held.as_ref().and_then(|(maps, subject)| {
                read(subject, maps.get(state.map.get()).or(maps.first())?)
            })
        })
    };
    // The voxel's number in the space, or its column where there is none.
    let (moved, width) = (RwSignal::new(None::<usize>), RwSignal::new(0usize));
    Effect::watch(
        move || (state.bench.shown.track(), index.get()),
        move |_, _, _| moved.set(None),
        false,
    );
    let voxel = Memo::new(move |_| {
        moved
            .get()
            .or_else(|| with(&|subject, map| Some(subject.number(figures::peak(subject, map)))))
    });
    let column = Memo::new(move |_| with(&|subject, _| subject.column(voxel.get()?)));
    let slice = move |plane: usize| {
        held.with(|held| {
            Slice::all(held.as_ref()?.1.layout.as_ref()?.space, voxel.get()?)
                .get(plane)
                .copied()
        })
    };
    let plot = move |plane: usize| {
        let figure = Signal::derive(move || {
            held.with(|held| {
                held.as_ref().and_then(|(maps, subject)| {
                    maps.get(state.map.get())
                        .or(maps.first())?
                        .figure(subject, slice(plane)?)
                })
            })
        });
        let go = move |to: fn(&Slice, Point) -> usize, point: Point| {
            moved.set(untrack(|| slice(plane)).map(|slice| to(&slice, point)))
        };
        view! {
            <Plot
                figure
                on_press=move |point: Point| go(Slice::voxel_at, point)
                on_arrow=move |step: Point| go(Slice::beside, step)
            />
        }
    };
    let save_map = move |_| {
        let image = held.with_untracked(|held| {
            held.as_ref().and_then(|(maps, subject)| {
                maps.get(state.map.get_untracked())
                    .or(maps.first())?
                    .nifti(subject)
            })
        });
        image.into_iter().for_each(|image| {
            save::outcome(
                image
                    .map_err(|reason| reason.0)
                    .and_then(|(name, bytes)| files::from_bytes(&name, &bytes)),
            )
        });
    };
    let names = move |of: fn(&(Vec<Map>, Subject)) -> Vec<String>| {
        Signal::derive(move || held.read().as_ref().map(of).unwrap_or_default())
    };
    let subjects = Signal::derive(move || {
        run.with(|_, report| {
            Some(
                report
                    .subjects
                    .iter()
                    .map(|subject| subject.name.clone())
                    .collect(),
            )
        })
        .unwrap_or_default()
    });
    let (has_space, is_tuned) = (
        move || slice(0).is_some(),
        Memo::new(move |_| with(&|subject, _| figures::best_voxel(subject)).is_some()),
    );
    let widths: Vec<String> = ["Its best".to_owned()]
        .into_iter()
        .chain(WIDTHS_DEG.map(|width| format!("{width}°")))
        .collect();
    let stepping = Work::new();
    Effect::new(move || {
        let wanted = stage
            .get()
            .zip(column.get())
            .and_then(|((_, index, _), column)| {
                let width = width.get().checked_sub(1);
                untrack(|| run.with(|job, report| job.voxel(report, index, column, width)))
            });
        stepping.start(0, async move {
            let mut exhibit = None;
            if let Some(voxel) = wanted {
                let steps = pool::ask(
                    &Request::Steps {
                        voxel: Box::new(voxel.clone()),
                    },
                    || (),
                )
                .await?;
                exhibit = figures::steps(&voxel, &steps);
            }
            state.steps.set(exhibit);
            Ok(())
        });
    });
    let steps = hold(move || state.steps.get());
    let table = Signal::derive(move || {
        held.with(|held| {
            held.as_ref()
                .map(|(maps, subject)| figures::voxels_table(subject, maps))
        })
    });
    view! {
        <div class="actions">
            <Picker
                label="Participant"
                options=subjects
                value=index
                on_change=move |index| state.subject.set(index)
            />
            <Show
                when=has_space
                fallback=move || {
                    view! {
                        <Picker
                            label="Voxel"
                            options=names(|(_, subject)| {
                                subject.voxels.iter().take(2000).cloned().collect()
                            })
                            value=Signal::derive(move || column.get().unwrap_or(0))
                            on_change=move |column| moved.set(Some(column))
                        />
                    }
                }
            >
                <Picker
                    label="Map"
                    options=names(|(maps, _)| maps.iter().map(|map| map.name.clone()).collect())
                    value=state.map
                    on_change=move |map| state.map.set(map)
                />
                <button on:click=save_map>"Save map as NIfTI"</button>
                <small>"Click a slice to move the cross."</small>
            </Show>
        </div>
        <div class="figures slices" hidden=move || !has_space()>
            {[0, 1, 2].map(plot)}
        </div>
        <Show when=move || is_tuned.get()>
            <Picker
                label="Kernel width"
                options=widths.clone()
                value=width
                on_change=move |chosen| width.set(chosen)
            />
            <ExhibitView
                exhibit=steps
                busy=Signal::derive(move || stepping.is_busy() || run.work.is_busy())
                absent="The cross is on a voxel that was not analysed."
            />
        </Show>
        <div class="card">
            <Fold title="Table: every voxel".to_owned()>
                <DataTable table />
            </Fold>
        </div>
    }
}
