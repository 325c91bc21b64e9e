//! Object cells (Kunz et al. 2021, STAR Methods): rate ~ place + direction + the trial's object.

use crate::cells::anova::Anova;
use crate::cells::factor::{Factor, MISSING};
use crate::cells::{Counts, FactorTest, Session};

/// With more objects than this, each has too few trials to be tested.
const MOST_OBJECTS: usize = 30;

impl FactorTest {
    /// An object cell needs a significant F and at least one preferred object.
    pub fn has_preference(&self) -> bool {
        self.p <= 0.05 && !self.preferred.is_empty()
    }
}

impl Session {
    /// The places of the objects, where they are few enough to recur.
    pub fn object_places(&self) -> Vec<Option<[f64; 2]>> {
        if self.events.objects().len() <= MOST_OBJECTS {
            self.events.object_places()
        } else {
            Vec::new()
        }
    }

    /// The levels are the events' objects. `None` unless navigation trials name 2 to 30 of them.
    pub fn test_objects(&self, counts: &Counts, shifts: &[usize]) -> Option<FactorTest> {
        let size = Some(self.events.objects().len())
            .filter(|size| (2..=MOST_OBJECTS).contains(size) && !self.bins.events.is_empty())?;
        let level = |&event: &usize| {
            self.events.all()[event]
                .object
                .map_or(MISSING, |object| object as u8)
        };
        let objects = Factor {
            levels: self.bins.events.iter().map(level).collect(),
            size,
        };
        self.test_factor(
            &Anova::new(&[&self.place, &self.direction], &objects),
            counts,
            shifts,
        )
    }
}
