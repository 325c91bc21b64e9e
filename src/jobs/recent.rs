//! The last few of some costly values that tasks share, so that memory does not grow with the job.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

type Slot<V> = Arc<OnceLock<Arc<V>>>;

pub struct Recent<K, V, const KEPT: usize>(Mutex<Vec<(K, Slot<V>)>>);

impl<K, V, const KEPT: usize> Default for Recent<K, V, KEPT> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K, V, const KEPT: usize> std::fmt::Debug for Recent<K, V, KEPT> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Recent")
    }
}

impl<K: PartialEq, V, const KEPT: usize> Recent<K, V, KEPT> {
    /// Threads that want one value at once wait for the first to make it.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = kept
            .iter()
            .position(|(own, _)| *own == key)
            .map(|at| kept.remove(at).1)
            .unwrap_or_default();
        kept.insert(0, (key, slot.clone()));
        kept.truncate(KEPT);
        drop(kept);
        slot.get_or_init(|| Arc::new(make())).clone()
    }
}
