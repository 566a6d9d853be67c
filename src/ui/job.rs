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

/// The answer to the latest question. One job runs at a time, so a question that keeps changing piles none up.
pub struct Latest<Q, T> {
    asked: Option<Q>,
    job: Option<Job<T>>,
    /// It stays until the next one comes. `None` too if the last job came to nothing.
    pub answer: Option<T>,
}

impl<Q, T> Default for Latest<Q, T> {
    fn default() -> Self {
        Self { asked: None, job: None, answer: None }
    }
}

impl<Q: Clone + PartialEq + Send + 'static, T: Send + 'static> Latest<Q, T> {
    /// `prepare` is called only for a new question. Returns whether an answer has just come.
    pub fn ask<W: FnOnce(Q) -> T + Send + 'static>(&mut self, question: &Q, prepare: impl FnOnce() -> W) -> bool {
        let ended = self.job.as_ref().and_then(Job::poll).map(|answer| (self.answer, self.job) = (answer, None));
        if self.job.is_none() && self.asked.as_ref() != Some(question) {
            let (question, work) = (self.asked.insert(question.clone()).clone(), prepare());
            self.job = Some(Job::start(move |_| work(question)));
        }
        ended.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }
}
