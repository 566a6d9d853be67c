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
    job: Option<Job<Option<T>>>,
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
        let has_ended = self.take_answer();
        if self.job.is_none() && self.asked.as_ref() != Some(question) {
            let (question, work) = (self.asked.insert(question.clone()).clone(), prepare());
            self.job = Some(Job::start(move |_| Some(work(question))));
        }
        has_ended
    }

    /// The same for long work, which tells its progress and is cancelled by a new question. The old answer goes at once.
    pub fn ask_afresh<W: FnOnce(Q, &Progress) -> Option<T> + Send + 'static>(
        &mut self,
        question: &Q,
        prepare: impl FnOnce() -> W,
    ) -> bool {
        let is_new = self.asked.as_ref() != Some(question);
        if is_new {
            let (question, work) = (self.asked.insert(question.clone()).clone(), prepare());
            (self.answer, self.job) = (None, Some(Job::start(move |progress| work(question, progress))));
        }
        self.take_answer() || is_new
    }

    fn take_answer(&mut self) -> bool {
        self.job.as_ref().and_then(Job::poll).map(|answer| (self.answer, self.job) = (answer.flatten(), None)).is_some()
    }

    pub fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|job| &*job.progress)
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }
}
