//! What lessons, drills and exams make of a run.

mod citations;
pub mod drill;
mod exam_setting;
mod reconstruction;
mod remark;
mod station_view;

pub use citations::rules_met;
pub use exam_setting::{set_exam, set_exam_with_incident};
pub use reconstruction::reconstruct;
pub use remark::{Remark, Trigger};
pub use station_view::StationView;
