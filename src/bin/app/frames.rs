//! Animation frames and timers.

use leptos::prelude::*;
use std::time::Duration;

/// Calls `each` with the seconds since the last frame, until it returns `None`. After a long pause, as
/// in a hidden tab, time does not catch up.
pub fn on_frames(each: impl FnMut(f64) -> Option<()> + 'static) {
    fn next(last: Option<f64>, mut each: Box<dyn FnMut(f64) -> Option<()>>) {
        const LONGEST: f64 = 0.25;
        request_animation_frame(move || {
            let now = window().performance().map(|clock| clock.now() / 1000.0);
            if each(
                now.zip(last)
                    .map_or(0.0, |(now, last)| (now - last).min(LONGEST)),
            )
            .is_some()
            {
                next(now, each);
            }
        });
    }
    next(None, Box::new(each));
}

/// Lets the browser draw and listen before the work goes on.
pub async fn breathe() {
    let (done, waited) = futures::channel::oneshot::channel();
    set_timeout(move || done.send(()).unwrap_or_default(), Duration::ZERO);
    waited.await.ok();
}

/// An action that waits, and that a newer one replaces.
#[derive(Clone, Copy, Default)]
pub struct Pending(StoredValue<Option<TimeoutHandle>>);

impl Pending {
    pub fn after(self, wait: Duration, act: impl FnOnce() + 'static) {
        self.cancel();
        self.0.set_value(set_timeout_with_handle(act, wait).ok());
    }

    pub fn cancel(self) {
        self.0.get_value().iter().for_each(TimeoutHandle::clear);
    }
}
