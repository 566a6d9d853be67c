//! Each kind of table in a user's file: a line, a station, a train, an event, a remark, an act, a telefonema.

pub mod class_file;
pub mod event_file;
pub mod lesson_file;
pub mod line_file;
pub mod phrasebook_file;
pub mod run_file;
pub mod station_file;
pub mod track_file;
pub mod train_file;
