//! What is written only to be read: HTML, CSV and JSON.

pub mod debrief;
pub mod exploration;
pub mod marks;
pub mod page;
pub mod report;
