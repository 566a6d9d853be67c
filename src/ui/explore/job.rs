//! Work done on another thread, which is watched and can be cancelled.

use crate::analysis::Progress;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

pub struct Job<T> {
    pub progress: Arc<Progress>,
    result: Receiver<T>,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce(&Progress) -> T + Send + 'static) -> Self {
        let (progress, (sender, result)) = (Arc::new(Progress::default()), channel());
        let watched = progress.clone();
        std::thread::spawn(move || _ = sender.send(work(&watched)));
        Self { progress, result }
    }

    /// `Some(None)` if it has ended with nothing to show.
    pub fn poll(&self) -> Option<Option<T>> {
        match self.result.try_recv() {
            Err(TryRecvError::Empty) => None,
            ended => Some(ended.ok()),
        }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
