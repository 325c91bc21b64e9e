//! The whole window as a place to drop files and folders.

use crate::{files, protocol::NamedFile};
use leptos::{ev, prelude::*, task::spawn_local};
use web_sys::DragEvent;

#[component]
pub fn DropZone(
    on_drop: impl Fn(Result<Vec<NamedFile>, String>) + Copy + 'static,
) -> impl IntoView {
    let hovering = RwSignal::new(false);
    let has_files = |event: &DragEvent| {
        event
            .data_transfer()
            .is_some_and(|transfer| transfer.types().includes(&"Files".into(), 0))
    };
    window_event_listener(ev::dragover, move |event| {
        if has_files(&event) {
            event.prevent_default();
            hovering.set(true);
        }
    });
    window_event_listener(ev::dragleave, move |event| {
        if event.related_target().is_none() {
            hovering.set(false);
        }
    });
    window_event_listener(ev::drop, move |event| {
        hovering.set(false);
        if let Some(transfer) = event.data_transfer().filter(|_| has_files(&event)) {
            event.prevent_default();
            let files = files::dropped(&transfer);
            spawn_local(async move { on_drop(files.await) });
        }
    });
    view! {
        <div class="drop" hidden=move || !hovering.get()>
            "Drop files or folders. They stay on this device."
        </div>
    }
}
