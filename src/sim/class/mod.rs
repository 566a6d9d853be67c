//! What lessons, drills and exams make of a run.

mod citations;
pub mod drill;
mod exam_setting;
mod remark;
mod station_view;

pub use citations::rules_met;
pub use exam_setting::set_exam;
pub use remark::{Remark, Trigger};
pub use station_view::StationView;
